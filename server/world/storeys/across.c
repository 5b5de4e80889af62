#include "world/storeys/across.h"

#include "space/building.h"
#include "world/calls/terrain.h"
#include "world/storeys/seams.h"

/* Each sheet answers for its own side of the seam. `to` is on the asker's sheet. */
static bool is_in_sight(const ts_world *world, const ts_seam *seam, ts_vec from, ts_vec to)
{
    double a = ts_seam_past(seam, from);
    double b = ts_seam_past(seam, to);
    ts_vec gate = fabs(a) < fabs(b) ? ts_add_scaled(from, seam->outward, -a)
                                    : ts_add_scaled(to, seam->outward, -b);
    if (a * b < 0)
        gate = ts_add_scaled(from, ts_sub(to, from), a / (a - b));
    return ts_terrain_clear(world, from, gate) &&
           ts_terrain_clear(world, ts_add(gate, seam->leap), ts_add(to, seam->leap));
}

/* Sight counts even for a query through walls, which would otherwise pass through floors too. */
static bool add_across(ts_call *call, const ts_query *query, const ts_seam *seam,
                       ts_neighbours *found)
{
    const ts_visitors *visitors = call->world->visitors;
    uint32_t first = visitors->first[seam->other];
    uint32_t end = visitors->first[seam->other + 1];
    if (first == end || fabs(ts_seam_past(seam, call->origin)) > query->radius ||
        ts_seam_distance(seam, call->origin) > query->radius)
        return true;
    ts_neighbour *list = ts_borrow(call->space, &call->space->neighbours,
                                   ((size_t)found->count + end - first) * sizeof *list);
    if (!list)
        return false;
    found->at = list;
    for (uint32_t i = first; i < end; i++) {
        const ts_visitor *other = ts_visitor_at(visitors, i);
        ts_vec at = ts_sub(ts_visitor_position(other), seam->leap);
        ts_vec offset = ts_sub(at, call->origin);
        if (ts_dot(offset, offset) > query->radius * query->radius || other->id == call->id ||
            !ts_among(query->kinds, other->kind) ||
            !is_in_sight(call->world, seam, call->origin, at))
            continue;
        list[found->count++] = (ts_neighbour){offset,
                                              {other->column[TS_VX], other->column[TS_VY], 0},
                                              ts_length(offset),
                                              other->id,
                                              other->kind,
                                              call->view->count + i};
    }
    return true;
}

ts_neighbours ts_near_across(ts_call *call, const ts_query *query, ts_neighbours found)
{
    const ts_map *map = call->world->plan.map;
    const ts_sheet *sheet = ts_sheet_at(map, call->origin);
    for (int i = 0; call->view && i < sheet->seam_count; i++)
        if (!add_across(call, query, &map->building->seams[sheet->first_seam + i], &found))
            return (ts_neighbours){0};
    return found;
}

const double *ts_columns_across(const ts_call *call, uint32_t slot)
{
    const ts_visitors *visitors = call->world->visitors;
    if (!visitors || !call->view || slot - call->view->count >= visitors->all.size / visitors->size)
        return NULL;
    return ts_visitor_at(visitors, slot - call->view->count)->column;
}

/* ---- A model's questions --------------------------------------------------------------------- */

static const ts_building *building_of(const ts_context *context)
{
    const ts_map *map = ts_call_of(context)->world->plan.map;
    return map ? map->building : NULL;
}

const ts_storey *ts_storey_at(const ts_context *context, int index)
{
    const ts_building *building = building_of(context);
    return building && index >= 0 && index < building->storey_count ? &building->storeys[index]
                                                                    : NULL;
}

const ts_stair *ts_stair_at(const ts_context *context, int index)
{
    const ts_building *building = building_of(context);
    return building && index >= 0 && index < building->stair_count ? &building->flights[index].stair
                                                                   : NULL;
}

ts_footing ts_footing_at(const ts_context *context, ts_vec at)
{
    return building_of(context) ? ts_building_footing(ts_call_of(context)->world->plan.map, at)
                                : (ts_footing){-1, -1, .at = at};
}
