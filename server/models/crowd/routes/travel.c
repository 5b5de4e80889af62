/*
 * Routes are found again and again as the queues change, so the front is kept in buckets and not in
 * a heap (Yatziv and others, 2006). Nodes in one bucket are settled in no particular order, which
 * costs less accuracy than the grid does.
 */
#include "models/crowd/routes/travel.h"

#include "models/common/marching.h"
#include "models/crowd/floor/stairs.h"
#include "models/crowd/routes/stream.h"

#include <float.h>
#include <string.h>
#include <tileswarm/cancel.h>

enum {
    BUCKETS = 1024,
    BUCKETS_A_NODE = 2,
    MOST_COST = BUCKETS / BUCKETS_A_NODE - 2, /* so that no step goes right round the ring */
};

#define SETTLED UINT32_MAX
#define LEEWAY                                                                                     \
    3.0F /* m beyond a bound's nodes: more than a walker is pushed back between searches */

/* A node's place in its bucket's circular list. The buckets' heads follow the nodes. */
typedef struct link {
    uint32_t next, previous;
} link;

typedef struct front {
    ts_context *context;
    const crowd_floor *floor;
    crowd_travel travel;
    link *links;
    size_t nodes, columns, waiting;
    bool has_stairs;
    float size, buckets_a_metre;
    uint64_t bucket; /* being emptied */
    size_t passed;   /* of the bound's nodes, in their order */
    float horizon;   /* the distance that those need */
} front;

size_t crowd_travel_work(const crowd_floor *floor)
{
    size_t own = (crowd_node_count(floor) + BUCKETS) * sizeof(link);
    return own > crowd_stream_work(floor) ? own : crowd_stream_work(floor);
}

static void leave_bucket(front *f, size_t node)
{
    link old = f->links[node];
    f->links[old.previous].next = old.next;
    f->links[old.next].previous = old.previous;
    f->waiting--;
}

static void join_bucket(front *f, size_t node, float distance)
{
    uint64_t bucket = (uint64_t)(int64_t)(distance * f->buckets_a_metre);
    uint32_t head = (uint32_t)(f->nodes + (bucket > f->bucket ? bucket : f->bucket) % BUCKETS);
    uint32_t last = f->links[head].previous;
    f->links[node] = (link){head, last};
    f->links[last].next = f->links[head].previous = (uint32_t)node;
    f->waiting++;
}

TS_DEFINE_ARRIVAL(arrival_at, float, float, sqrtf)

/* As nextafterf for a distance, without a call that would empty the registers. */
static float just_over(float distance)
{
    uint32_t bits = 0;
    memcpy(&bits, &distance, sizeof bits);
    bits++;
    memcpy(&distance, &bits, sizeof bits);
    return distance;
}

/* A flight costs more where the way from a node leads up it. */
static float cost_on_stairs(const front *f, size_t node)
{
    const crowd_flight *flight = crowd_flight_at(f->floor, node);
    if (!flight)
        return f->travel.cost[node];
    const float *here = &f->travel.distance[node];
    bool is_across = fabs(flight->up.x) > fabs(flight->up.y);
    ptrdiff_t step = is_across ? 1 : (ptrdiff_t)f->columns;
    step *= (is_across ? flight->up.x : flight->up.y) > 0 ? 1 : -1;
    return f->travel.cost[node] * (here[step] < here[-step] ? flight->climb_cost : 1);
}

/* For a node that is new to the front. The CPU cannot foresee a front that moves across rows, so
 * what lies beyond is fetched now. That is in the grid, since the node is open. */
static inline void meet(const front *f, size_t from, size_t node)
{
    size_t beyond = 2 * node - from;
    __builtin_prefetch(&f->travel.cost[beyond]);
    __builtin_prefetch(&f->links[beyond]);
    if (f->travel.door) {
        f->travel.door[node] = f->travel.door[from];
        __builtin_prefetch(&f->travel.door[beyond]);
    }
}

__attribute__((always_inline)) static inline void reach(void *memory, size_t from, size_t node)
{
    front *f = memory;
    float *distance = f->travel.distance;
    float old = distance[node];
    float least = distance[from];
    if (old <= least)
        return;
    float cost = f->travel.cost[node];
    if (cost > FLT_MAX || (old < INFINITY && f->links[node].next == SETTLED))
        return;
    cost = f->has_stairs ? cost_on_stairs(f, node) : cost;
    cost = cost < MOST_COST ? cost : MOST_COST;
    float arrival = arrival_at(&distance[node], f->columns, f->size * cost);
    /* However long the route, rounding must leave every node a way down. */
    if (__builtin_expect(arrival <= least, 0))
        arrival = just_over(least);
    if (arrival >= old)
        return;
    if (old < INFINITY)
        leave_bucket(f, node);
    else
        meet(f, from, node);
    distance[node] = arrival;
    join_bucket(f, node, arrival);
}

/* The front goes on from the node's copies, on other sheets. */
static void cross_seams(front *f, size_t node)
{
    float *distance = f->travel.distance;
    crowd_copies copies = crowd_copies_of(f->floor, node);
    for (const crowd_copy *at = copies.first; at != copies.end; at++) {
        if (distance[at->copy] < INFINITY)
            continue;
        distance[at->copy] = distance[node];
        if (f->travel.door)
            f->travel.door[at->copy] = f->travel.door[node];
        join_bucket(f, at->copy, distance[node]);
    }
}

static bool is_past_bound(front *f)
{
    const crowd_bound *bound = f->travel.bound;
    float now = (float)f->bucket / f->buckets_a_metre;
    for (; f->passed < bound->count; f->passed++) {
        size_t node = bound->nodes[f->passed];
        if (f->travel.distance[node] >= now)
            return false;
        float cost = f->travel.cost[node] < MOST_COST ? f->travel.cost[node] : MOST_COST;
        f->horizon = fmaxf(f->horizon, f->travel.distance[node] + LEEWAY * cost);
    }
    return now > f->horizon;
}

/* All that is left lies higher than any node of the front, so every node has a way down. */
static void fill_beyond_bound(const front *f)
{
    const crowd_bound *bound = f->travel.bound;
    float *distance = f->travel.distance;
    uint8_t *door = f->travel.door;
    float rim = (float)(f->bucket + BUCKETS) / f->buckets_a_metre;
    for (size_t node = 0, end = f->nodes; node < end; node++) {
        if (distance[node] < INFINITY)
            continue;
        distance[node] = rim + bound->usual_distance[node];
        if (door)
            door[node] = bound->usual_door[node];
    }
}

static inline bool settle(void *memory, size_t *node)
{
    front *f = memory;
    for (; f->waiting > 0; f->bucket++) {
        size_t head = f->nodes + f->bucket % BUCKETS;
        *node = f->links[head].next;
        if (*node != head) {
            leave_bucket(f, *node);
            f->links[*node].next = SETTLED;
            if (f->has_stairs)
                cross_seams(f, *node);
            return true;
        }
        if (ts_cancelled(f->context) || (f->travel.bound && is_past_bound(f)))
            break;
    }
    return false;
}

void crowd_spread(ts_context *context, const crowd_floor *floor, crowd_travel travel)
{
    front f = {
        .context = context,
        .floor = floor,
        .travel = travel,
        .links = travel.work,
        .nodes = crowd_node_count(floor),
        .columns = (size_t)floor->columns,
        .has_stairs = floor->stairs != NULL,
        .size = (float)floor->size,
        .buckets_a_metre = (float)(BUCKETS_A_NODE / floor->size),
    };
    for (size_t head = f.nodes; head < f.nodes + BUCKETS; head++)
        f.links[head] = (link){(uint32_t)head, (uint32_t)head};
    for (size_t node = 0; node < f.nodes; node++)
        if (travel.distance[node] <= 0)
            join_bucket(&f, node, 0);
    ts_march(&f, f.columns, settle, reach);
    if (travel.bound && f.waiting > 0)
        fill_beyond_bound(&f);
}
