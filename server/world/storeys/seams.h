/*
 * What joins a building's sheets, which lie far apart among the tiles.
 *
 * Before each stage the environment lists the agents that are near a seam, and all ranks get the
 * whole list. It carries over those who have stepped past one, and the stage's queries read the
 * rest.
 */
#ifndef TS_WORLD_STOREYS_SEAMS_H
#define TS_WORLD_STOREYS_SEAMS_H

#include "world/state.h"

/* An agent near a seam, on that seam's sheet. */
typedef struct ts_visitor {
    uint32_t seam, id;
    uint8_t kind, action;
    double column[];
} ts_visitor;

typedef struct ts_visitors {
    ts_list all;      /* by seam, and then by id */
    size_t size;      /* of one */
    uint32_t first[]; /* by seam, and one more for the end */
} ts_visitors;

static inline ts_visitor *ts_visitor_at(const ts_visitors *visitors, size_t index)
{
    return (ts_visitor *)((char *)visitors->all.buffer.data + index * visitors->size);
}

static inline ts_vec ts_visitor_position(const ts_visitor *visitor)
{
    return (ts_vec){visitor->column[TS_X], visitor->column[TS_Y], 0};
}

static inline bool ts_has_seams(const ts_world *world)
{
    return world->plan.map && world->plan.map->building;
}

/* From the environment, on every rank at once. `recount` hears of each tile that has changed. */
typedef bool ts_recount(ts_world *world, int tile, ts_error *error);
bool ts_join_sheets(ts_world *world, ts_recount *recount, ts_error *error);

void ts_free_visitors(ts_world *world);

#endif
