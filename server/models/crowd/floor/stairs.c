#include "models/crowd/floor/stairs.h"

#include <stdlib.h>

/* Routes are laid before the run, so they cannot go by `speed`, which may change during it. */
#define USUAL_SPEED 1.34

/* A node's middle may be the corner of a cell, where rounding would choose the cell. */
static ts_footing footing_of(const ts_context *context, const crowd_floor *floor, size_t node)
{
    double nudge = fmin(context->layout->cell, floor->size) / 4;
    return ts_footing_at(context,
                         ts_add(crowd_node_centre(floor, node), (ts_vec){nudge, nudge, 0}));
}

static int count_stairs(const ts_context *context)
{
    int count = 0;
    while (ts_stair_at(context, count))
        count++;
    return count;
}

size_t crowd_stairs_size(const ts_context *context, const crowd_floor *shape)
{
    if (!ts_storey_at(context, 0))
        return 0;
    size_t size = sizeof(crowd_stairs) + (size_t)count_stairs(context) * sizeof(crowd_flight);
    for (size_t node = 0; node < crowd_node_count(shape); node++)
        size +=
            sizeof(uint16_t) + (footing_of(context, shape, node).apron ? sizeof(crowd_copy) : 0);
    return size / 8 * 8 + 16;
}

static int compare_copies(const void *first, const void *second)
{
    const crowd_copy *a = first;
    const crowd_copy *b = second;
    if (a->original != b->original)
        return a->original < b->original ? -1 : 1;
    return (a->copy > b->copy) - (a->copy < b->copy);
}

static double cost_of(const crowd_flight *flight, double speed)
{
    return USUAL_SPEED / (fmin(speed, USUAL_SPEED) * flight->level_share);
}

static void survey_flights(const ts_context *context, crowd_stairs *stairs)
{
    const crowd_params *p = context->params;
    for (int i = 0; i < stairs->stair_count; i++) {
        const ts_stair *stair = ts_stair_at(context, i);
        crowd_flight *flight = &stairs->flights[i];
        flight->up = stair->up;
        flight->level_share = stair->run / ts_length((ts_vec){stair->run, stair->rise, 0});
        flight->climb_cost = (float)(cost_of(flight, p->speed_up) / cost_of(flight, p->speed_down));
    }
}

void crowd_survey_stairs(const ts_context *context, crowd_floor *floor)
{
    const crowd_params *p = context->params;
    crowd_stairs *stairs = floor->stairs;
    while (ts_storey_at(context, stairs->storey_count))
        stairs->storey_count++;
    stairs->stair_count = count_stairs(context);
    stairs->flights = (crowd_flight *)(stairs + 1);
    survey_flights(context, stairs);

    size_t nodes = crowd_node_count(floor);
    stairs->marks = (uint16_t *)(stairs->flights + stairs->stair_count);
    stairs->copies = (crowd_copy *)(stairs->marks + nodes + nodes % 2);
    for (size_t node = 0; node < nodes; node++) {
        if (floor->gap[node] == 0)
            continue;
        ts_footing footing = footing_of(context, floor, node);
        stairs->marks[node] |= (uint16_t)(footing.stair + 1);
        if (footing.stair >= 0)
            floor->cost[node] *= (float)cost_of(&stairs->flights[footing.stair], p->speed_down);
        if (!footing.apron)
            continue;
        size_t original = crowd_node_at(floor, footing.at);
        floor->cost[node] = INFINITY;
        stairs->marks[node] |= ON_APRON;
        stairs->marks[original] |= HAS_COPY;
        stairs->copies[stairs->copy_count++] = (crowd_copy){(uint32_t)original, (uint32_t)node};
    }
    qsort(stairs->copies, stairs->copy_count, sizeof *stairs->copies, compare_copies);
}

crowd_copies crowd_copies_of(const crowd_floor *floor, size_t node)
{
    const crowd_stairs *stairs = floor->stairs;
    if (!stairs || !(stairs->marks[node] & HAS_COPY))
        return (crowd_copies){NULL, NULL};
    const crowd_copy *first = stairs->copies;
    const crowd_copy *last = first + stairs->copy_count;
    for (const crowd_copy *end = last; first < end;) {
        const crowd_copy *middle = first + (end - first) / 2;
        if (middle->original < node)
            first = middle + 1;
        else
            end = middle;
    }
    const crowd_copy *end = first;
    while (end < last && end->original == node)
        end++;
    return (crowd_copies){first, end};
}

ts_vec crowd_seen_from_storey(const crowd_floor *floor, ts_vec at)
{
    size_t node = floor->stairs ? crowd_node_at(floor, at) : 0;
    if (!crowd_flight_at(floor, node))
        return at;
    crowd_copies copies = crowd_copies_of(floor, node);
    return copies.first == copies.end ? at : crowd_onto_copy(floor, copies.first, at);
}
