#include "io/maps/shapes/shapes.h"

#define HEADROOM 1.5 /* the least height of a storey, be it in metres or a smaller unit */

enum {
    PROBES = 8,          /* along each side of the box that two floors share */
    MOST_WORK = 1 << 25, /* pairs and edges; past it, floors count as side by side */
};

bool ts_shapes_add_point(ts_shapes *to, ts_point at, double z)
{
    size_t ring = ts_ring_count(to->geometry) - 1;
    if (!ts_geometry_add_point(to->geometry, at, to->error))
        return false;
    if (!to->heights || !isfinite(z) || ts_ring_at(to->geometry, ring)->form != TS_OUTLINE)
        return true;
    size_t count = to->heights->size / sizeof(ts_height);
    ts_height *last = count > 0 ? (ts_height *)to->heights->buffer.data + count - 1 : NULL;
    if (!last || last->ring != ring)
        return ts_list_append(to->heights, &(ts_height){ring, z, z}, sizeof *last, to->error);
    *last = (ts_height){ring, fmin(last->low, z), fmax(last->high, z)};
    return true;
}

int ts_shapes_line_form(const ts_shapes *to, size_t points, bool closed)
{
    if (to->take == TS_TAKE_CLOSED && points >= 4 && closed)
        return TS_OUTLINE;
    return to->take < TS_TAKE_CLOSED ? TS_STROKE : -1;
}

size_t ts_outline_count(const ts_geometry *geometry)
{
    size_t count = 0;
    for (size_t i = 0; i < ts_ring_count(geometry); i++)
        count += ts_ring_at(geometry, i)->form == TS_OUTLINE;
    return count;
}

/* ---- Storeys --------------------------------------------------------------------------------- */

typedef struct search {
    const ts_geometry *geometry;
    size_t work;
} search;

static ts_extent box_of(search *s, size_t outline)
{
    const ts_ring *ring = ts_ring_at(s->geometry, outline);
    ts_extent box = TS_NO_EXTENT;
    for (uint32_t i = 0; i < ring->count; i++)
        ts_extent_widen(&box, *ts_point_at(s->geometry, ring->first + i));
    s->work += ring->count;
    return box;
}

/* Inside the outline, and in none of the holes that follow it. */
static bool holds(search *s, size_t outline, ts_point at)
{
    bool inside = false;
    for (size_t i = outline; i < ts_ring_count(s->geometry); i++) {
        const ts_ring *ring = ts_ring_at(s->geometry, i);
        if (i > outline && ring->form != TS_HOLE)
            break;
        const ts_point *a = ts_point_at(s->geometry, ring->first);
        for (const ts_point *b = a + 1, *end = a + ring->count; b < end; a++, b++)
            if ((a->y > at.y) != (b->y > at.y))
                inside ^= at.x < a->x + (b->x - a->x) * ((at.y - a->y) / (b->y - a->y));
        s->work += ring->count;
    }
    return inside;
}

static bool overlap(search *s, size_t first, size_t second)
{
    ts_extent a = box_of(s, first);
    ts_extent b = box_of(s, second);
    ts_point least = {fmax(a.least.x, b.least.x), fmax(a.least.y, b.least.y)};
    ts_point span = {fmin(a.most.x, b.most.x) - least.x, fmin(a.most.y, b.most.y) - least.y};
    for (int row = 0; span.x > 0 && span.y > 0 && row < PROBES; row++) {
        for (int column = 0; column < PROBES; column++) {
            ts_point at = {least.x + span.x * (column + 0.5) / PROBES,
                           least.y + span.y * (row + 0.5) / PROBES};
            if (holds(s, first, at) && holds(s, second, at))
                return true;
        }
    }
    return false;
}

bool ts_check_heights(const ts_geometry *geometry, const ts_list *heights, ts_warnings *warnings,
                      ts_error *error)
{
    const ts_height *all = heights->buffer.data;
    size_t count = heights->size / sizeof *all;
    search s = {.geometry = geometry};
    double lowest = INFINITY;
    double highest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        lowest = fmin(lowest, all[i].low);
        highest = fmax(highest, all[i].high);
        for (size_t j = 0; j < i && s.work++ < MOST_WORK; j++)
            if (fmax(all[i].low - all[j].high, all[j].low - all[i].high) >= HEADROOM &&
                overlap(&s, all[i].ring, all[j].ring))
                return ts_fail(error, TS_BAD_INPUT,
                               "the file has several storeys, since some of its floors lie above "
                               "others; export each on its own, and list the files under the map's "
                               "\"storeys\"");
    }
    if (highest > lowest)
        ts_warn(warnings, "The floors differ in height or level, and were laid flat.");
    return true;
}
