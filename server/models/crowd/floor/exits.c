#include "models/crowd/floor/exits.h"

#include <string.h>

enum {
    UNNUMBERED = MOST_EXITS + 1
};

int crowd_exit_number(const ts_context *context, int area)
{
    int number = 0;
    for (int i = 0; i < area; i++)
        number += ts_area_at(context, i)->role == TS_AREA_EXIT;
    return number < MOST_EXITS ? number : MOST_EXITS;
}

static bool lacks_number(const crowd_floor *floor, size_t node)
{
    return floor->distance[0][node] == 0 && floor->door[node] == UNNUMBERED;
}

/* Whether the area holds the middle of a node or, given a margin, comes that near to it. */
static bool holds(const ts_area *area, ts_vec middle, double margin)
{
    if (middle.x < area->least.x - margin || middle.x > area->most.x + margin ||
        middle.y < area->least.y - margin || middle.y > area->most.y + margin)
        return false;
    return margin > 0 || ts_area_contains(area, middle);
}

static void number_by_areas(const ts_context *context, crowd_floor *floor, double margin)
{
    for (size_t node = 0; node < crowd_node_count(floor); node++) {
        for (int i = 0; i < floor->area_count && lacks_number(floor, node); i++) {
            const ts_area *area = ts_area_at(context, i);
            if (area->role == TS_AREA_EXIT && holds(area, crowd_node_centre(floor, node), margin))
                floor->door[node] = (uint8_t)crowd_exit_number(context, i);
        }
    }
}

static void number_patch(crowd_floor *floor, size_t first, uint32_t *list)
{
    uint8_t number = (uint8_t)(floor->exit_count < MOST_EXITS ? floor->exit_count++ : MOST_EXITS);
    size_t count = 0;
    list[count++] = (uint32_t)first;
    floor->door[first] = number;
    for (size_t i = 0; i < count; i++) {
        for (size_t side = 0; side < 9; side++) {
            size_t node = list[i] + (side / 3 - 1) * (size_t)floor->columns + side % 3 - 1;
            if (lacks_number(floor, node)) {
                floor->door[node] = number;
                list[count++] = (uint32_t)node;
            }
        }
    }
}

/* Notes the middle of each exit's nodes, for its label. */
static void find_middles(crowd_floor *floor)
{
    double nodes[MOST_EXITS] = {0};
    for (size_t node = 0; node < crowd_node_count(floor); node++) {
        int exit = floor->door[node];
        if (floor->distance[0][node] == 0 && exit < MOST_EXITS) {
            ts_vec *middle = &floor->exits[exit].middle;
            ts_vec offset = ts_sub(crowd_node_centre(floor, node), *middle);
            *middle = ts_add_scaled(*middle, offset, 1 / ++nodes[exit]);
        }
    }
}

void crowd_number_exits(const ts_context *context, crowd_floor *floor, uint32_t *work)
{
    size_t nodes = crowd_node_count(floor);
    memset(floor->door, UNNUMBERED, nodes);
    number_by_areas(context, floor, 0);
    number_by_areas(context, floor, floor->size + context->layout->cell);
    floor->exit_count = crowd_exit_number(context, floor->area_count);
    for (size_t node = 0; node < nodes; node++)
        if (lacks_number(floor, node))
            number_patch(floor, node, work);
    find_middles(floor);
}

void crowd_label_places(ts_context *context)
{
    static const char *const lines[COUNTED_LINES] = {"line 1", "line 2", "line 3"};
    const crowd_floor *floor = context->prepared;
    int labelled = floor->edge_exits ? COUNTED_EXITS : MOST_EXITS;
    for (int i = 0; floor->exit_count > 1 && i < floor->exit_count && i < labelled; i++)
        ts_draw(context, (ts_figure){TS_PLACE, floor->exits[i].middle, 0, floor->exits[i].number});
    for (int i = 0; i < floor->measuring_count && i < COUNTED_LINES; i++)
        ts_draw(context, (ts_figure){TS_PLACE, floor->lines[i].shape->points[0], 0, lines[i]});
}
