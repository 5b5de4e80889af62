#include "spread.h"

#include <stdlib.h>
#include <tileswarm/areas.h>

enum {
    MOST_SQUARES = 96, /* along a side, which is as fine as the page shows a layer */
    PERIOD = 4,        /* ticks from one look at the zombies to the next */
};

static ts_vec start_of(const ts_context *context)
{
    const outbreak_params *p = context->params;
    return (ts_vec){p->start_x * context->layout->width, p->start_y * context->layout->height, 0};
}

static bool has_zombie_start(const ts_context *context)
{
    for (int i = 0; i < ts_area_count(context); i++)
        if (ts_area_at(context, i)->role == TS_AREA_START && ts_area_at(context, i)->kind == ZOMBIE)
            return true;
    return false;
}

/* One to a cell, in ever wider square rings. */
void outbreak_place_first_zombies(ts_context *context)
{
    const ts_layout *layout = context->layout;
    ts_vec start = ts_scale(start_of(context), 1 / layout->cell);
    size_t left = layout->count[ZOMBIE];
    if (has_zombie_start(context))
        ts_add_warning(context, "the zombies start at start_x and start_y, and not in the map's "
                                "start areas, since from_one_place is on");
    for (int ring = 0; left > 0 && ring * layout->cell <= fmax(layout->width, layout->height);
         ring++) {
        for (int down = -ring; down <= ring; down++) {
            int step = abs(down) == ring ? 1 : 2 * ring;
            for (int across = -ring; left > 0 && across <= ring; across += step) {
                ts_vec cell = {floor(start.x) + across + 0.5, floor(start.y) + down + 0.5, 0};
                left -= ts_place(context, ZOMBIE, ts_scale(cell, layout->cell));
            }
        }
    }
    if (left > 0) /* they already fill the map */
        ts_scatter(context, ZOMBIE, left);
}

void outbreak_mark_start(ts_context *context)
{
    const outbreak_params *p = context->params;
    if (p->from_one_place)
        ts_draw(context, (ts_figure){TS_PLACE, start_of(context), .label = "start"});
}

/* ---- Arrivals: for each square, one more than the tick, or 0 ---- */

size_t outbreak_arrivals_size(const ts_context *context)
{
    const outbreak_params *p = context->params;
    return p->from_one_place ? sizeof(uint32_t) * MOST_SQUARES * MOST_SQUARES : 0;
}

/* A small map has fewer squares, since a zombie could stride over those of under two cells. */
static int square_of(const ts_layout *layout, double x, double y)
{
    double side = fmax(layout->arity * layout->tile / MOST_SQUARES, 2 * layout->cell);
    return (int)fmin(y / side, MOST_SQUARES - 1) * MOST_SQUARES +
           (int)fmin(x / side, MOST_SQUARES - 1);
}

void outbreak_note_arrivals(ts_context *context)
{
    if (!ts_blackboard(context) || context->tick % PERIOD != 0)
        return;
    ts_agents zombies = ts_everyone(context, TS_KIND(ZOMBIE));
    uint32_t *arrivals = ts_blackboard_edit(context);
    for (size_t i = 0; i < zombies.count; i++) {
        uint32_t *arrival = &arrivals[square_of(context->layout, zombies.x[i], zombies.y[i])];
        if (*arrival == 0)
            *arrival = (uint32_t)context->tick + 1;
    }
}

double outbreak_arrival_at(ts_context *context, ts_vec at)
{
    const uint32_t *arrivals = ts_blackboard(context);
    uint32_t arrival = arrivals ? arrivals[square_of(context->layout, at.x, at.y)] : 0;
    return arrival > 0 ? (double)(arrival - 1) : NAN;
}
