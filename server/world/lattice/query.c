#include "world/lattice/query.h"

#include "world/lattice/lattice.h"

#include <stdlib.h>
#include <string.h>
#include <tileswarm/lattice.h>

static bool may_ask(ts_call *call, double cells)
{
    if (!call->lattice)
        return ts_call_misused(call,
                               "asked about cells outside `decide` and `explain` on a lattice");
    if (!(cells <= call->world->plan.mesh.sight))
        return ts_call_misused(call, "asked for neighbours beyond the `range` that it declared");
    return cells >= 0;
}

static inline void cell_in_hand(const ts_call *call, int cell[2])
{
    cell[0] = (int)(call->origin.x * call->world->plan.mesh.per_unit);
    cell[1] = (int)(call->origin.y * call->world->plan.mesh.per_unit);
}

/* Whether a kind, which may be TS_GONE, is one of these. */
static inline bool is_wanted(ts_kinds kinds, unsigned kind)
{
    return kind < TS_GONE && ts_among(kinds, (int)kind);
}

/* ---- Going through the cells around ---- */

/* On a torus each cell comes once, at its nearest image. */
typedef struct cell_walk {
    const ts_lattice *lattice;
    ts_vicinity shape;
    int radius, centre[2], least[2], most[2];
    int across, down; /* from the centre */
    ptrdiff_t index;
} cell_walk;

static cell_walk cells_around(const ts_call *call, ts_vicinity shape, int radius)
{
    cell_walk walk = {call->lattice, shape, .radius = radius};
    cell_in_hand(call, walk.centre);
    bool periodic = call->world->plan.grid.periodic;
    for (int axis = 0; axis < 2; axis++) {
        int size = call->lattice->size[axis];
        walk.least[axis] = -ts_clamp(periodic ? (size - 1) / 2 : walk.centre[axis], 0, radius);
        walk.most[axis] = ts_clamp(periodic ? size / 2 : size - 1 - walk.centre[axis], 0, radius);
    }
    walk.across = walk.least[0] - 1;
    walk.down = walk.least[1];
    return walk;
}

static inline bool next_cell(cell_walk *walk)
{
    const int *size = walk->lattice->size;
    do {
        if (++walk->across > walk->most[0]) {
            walk->across = walk->least[0];
            if (++walk->down > walk->most[1])
                return false;
        }
        bool inside =
            walk->shape == TS_SQUARE || abs(walk->across) + abs(walk->down) <= walk->radius;
        walk->index = !inside
                          ? -1
                          : ts_lattice_index(walk->lattice,
                                             ts_wrap_cell(walk->centre[0] + walk->across, size[0]),
                                             ts_wrap_cell(walk->centre[1] + walk->down, size[1]));
    } while (walk->index < 0);
    return true;
}

static ts_neighbour describe(const ts_call *call, const cell_walk *walk, uint32_t slot)
{
    const ts_lattice *lattice = call->lattice;
    double side = call->world->plan.mesh.side;
    ts_vec offset = {walk->across * side, walk->down * side, 0};
    return (ts_neighbour){
        .offset = offset,
        .velocity = {ts_lattice_value(lattice, slot, TS_VX), ts_lattice_value(lattice, slot, TS_VY),
                     0},
        .distance = ts_length(offset),
        .id = slot < lattice->live ? ts_store_ids(&lattice->store)[slot]
                                   : lattice->records[slot - lattice->live]->id,
        .kind = (int)ts_lattice_kind(lattice, slot),
        .slot = slot,
    };
}

/* Counts the others around, and lists them in `list` unless that is NULL. */
static int collect(ts_call *call, ts_vicinity shape, int radius, ts_kinds kinds, ts_buffer *list)
{
    ts_lattice *lattice = call->lattice;
    if (!lattice->heads && !ts_lattice_make_lists(lattice))
        return 0;
    size_t count = 0;
    for (cell_walk walk = cells_around(call, shape, radius); next_cell(&walk);) {
        for (uint32_t link = lattice->heads[walk.index]; link; link = lattice->next[link]) {
            if (link - 1 == call->slot || !is_wanted(kinds, ts_lattice_kind(lattice, link - 1)))
                continue;
            if (list) {
                ts_neighbour *found = ts_borrow(call->space, list, (count + 1) * sizeof *found);
                if (!found)
                    return 0;
                found[count] = describe(call, &walk, link - 1);
            }
            count++;
        }
    }
    return (int)count;
}

ts_neighbours ts_around(ts_context *context, ts_vicinity shape, int radius, ts_kinds kinds)
{
    ts_call *call = ts_call_of(context);
    ts_buffer *list = &call->space->neighbours;
    int count = may_ask(call, radius) ? collect(call, shape, radius, kinds, list) : 0;
    return (ts_neighbours){list->data, count};
}

/* ---- Counting ---- */

#define EVERY_BYTE UINT64_C(0x0101010101010101)

/* The holders of one kind in a box of the window at most 8 cells wide, a row at a time. */
static inline int count_in_box(const ts_lattice *lattice, unsigned kind, const int first[2],
                               const int last[2])
{
    static const uint8_t ones[16] = {1, 1, 1, 1, 1, 1, 1, 1};
    ptrdiff_t stride = lattice->window.size[0];
    const uint8_t *row = lattice->holders + first[1] * stride + first[0];
    uint64_t wanted = EVERY_BYTE * (kind + 1);
    uint64_t counted;
    memcpy(&counted, ones + 7 - (last[0] - first[0]), sizeof counted);
    uint64_t counts = 0;
    for (int rows = last[1] - first[1]; rows >= 0; rows--, row += stride) {
        uint64_t holders;
        memcpy(&holders, row, sizeof holders);
        /* No holder has its top bit set, so only a byte that matched keeps it here. */
        counts += ((EVERY_BYTE * 0x80 - (holders ^ wanted)) >> 7) & counted;
    }
    return (int)(counts * EVERY_BYTE >> 56);
}

__attribute__((noinline)) static int count_cell_by_cell(ts_call *call, ts_vicinity shape,
                                                        int radius, ts_kinds kinds)
{
    ts_lattice *lattice = call->lattice;
    if (!may_ask(call, radius))
        return 0;
    if (kinds == 0)
        kinds = (ts_kinds)((UINT64_C(1) << call->world->model->kind_count) - 1);
    if (kinds & ~call->world->plan.solid)
        return collect(call, shape, radius, kinds, NULL);
    if (!lattice->holders && !ts_lattice_find_holders(lattice))
        return 0;
    int count = 0;
    for (cell_walk walk = cells_around(call, shape, radius); next_cell(&walk);)
        count += (int)((uint64_t)kinds << 1 >> lattice->holders[walk.index] & 1);
    return count -
           (call->slot != TS_NOBODY && is_wanted(kinds, ts_lattice_kind(lattice, call->slot)));
}

int ts_count_around(ts_context *context, ts_vicinity shape, int radius, ts_kinds kinds)
{
    ts_call *call = ts_call_of(context);
    const ts_plan *plan = &call->world->plan;
    const ts_lattice *lattice = call->lattice;
    bool one_solid_kind = (kinds & plan->solid) && (kinds & (kinds - 1)) == 0;
    if (!call->proposer || !lattice || !lattice->holders || !one_solid_kind || shape != TS_SQUARE ||
        (unsigned)radius > 3 || radius > plan->mesh.sight)
        return count_cell_by_cell(call, shape, radius, kinds);

    int centre[2];
    int first[2];
    int last[2];
    cell_in_hand(call, centre);
    for (int axis = 0; axis < 2; axis++) {
        int size = lattice->window.size[axis];
        int own = centre[axis] - lattice->window.first[axis];
        own += own < 0 ? lattice->size[axis] : 0;
        first[axis] = own > radius ? own - radius : 0;
        last[axis] = own + radius < size ? own + radius : size - 1;
    }
    if (plan->grid.periodic && last[0] - first[0] + last[1] - first[1] != 4 * radius)
        return count_cell_by_cell(call, shape, radius, kinds);
    unsigned kind = (unsigned)__builtin_ctz(kinds);
    return count_in_box(lattice, kind, first, last) -
           (ts_lattice_kind(lattice, call->slot) == kind);
}

/* ---- The queries of model.h ---- */

static int collect_within(ts_call *call, const ts_query *query, ts_buffer *list)
{
    const ts_plan *plan = &call->world->plan;
    double cells = query->radius <= plan->layout.range
                       ? fmin(floor(query->radius * plan->mesh.per_unit + 1e-9), plan->mesh.sight)
                       : INFINITY;
    int count = may_ask(call, cells) ? collect(call, TS_SQUARE, (int)cells, query->kinds, list) : 0;
    ts_neighbour *found = list->data;
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (found[i].distance <= query->radius &&
            (query->through_walls ||
             ts_terrain_clear(call->world, call->origin, ts_add(call->origin, found[i].offset))))
            found[kept++] = found[i];
    return kept;
}

ts_neighbours ts_lattice_near(ts_call *call, ts_query query)
{
    int count = collect_within(call, &query, &call->space->neighbours);
    return (ts_neighbours){call->space->neighbours.data, count};
}

static int nearer_first(const void *one, const void *other)
{
    const ts_neighbour *a = one;
    const ts_neighbour *b = other;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

int ts_lattice_nearest(ts_call *call, ts_query query, int k, ts_neighbour *found)
{
    ts_buffer *list = &call->space->candidates;
    int count = k > 0 ? collect_within(call, &query, list) : 0;
    if (count == 0)
        return 0;
    qsort(list->data, (size_t)count, sizeof *found, nearer_first);
    count = count < k ? count : k;
    memcpy(found, list->data, (size_t)count * sizeof *found);
    return count;
}

ts_sums ts_lattice_sums(ts_call *call, ts_query query, double close)
{
    ts_sums sums = {.count = collect_within(call, &query, &call->space->candidates)};
    const ts_neighbour *found = call->space->candidates.data;
    for (int i = 0; i < sums.count; i++) {
        sums.offset = ts_add(sums.offset, found[i].offset);
        sums.velocity = ts_add(sums.velocity, found[i].velocity);
        if (found[i].distance < close)
            sums.close_offset = ts_add(sums.close_offset, found[i].offset);
    }
    return sums;
}

/* ---- Acting ---- */

/* The diamond's four come first. */
static const int8_t steps[8][2] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                   {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};

/* The number of a step that the agent can make, or -1. */
__attribute__((noinline)) static int draw_open_step(ts_call *call, int count, bool solid)
{
    ts_lattice *lattice = call->lattice;
    if (solid && !lattice->holders && !ts_lattice_find_holders(lattice))
        return -1;
    int from[2];
    int open[8];
    uint32_t found = 0;
    cell_in_hand(call, from);
    for (int step = 0; step < count; step++) {
        int to[2] = {from[0] + steps[step][0], from[1] + steps[step][1]};
        open[found] = step;
        found += ts_lattice_reaches(call->world, call->origin, to) &&
                 !(solid && lattice->holders[ts_lattice_index(lattice, to[0], to[1])]);
    }
    return found > 0 ? open[ts_quick_below(call, found)] : -1;
}

ts_vec ts_random_step(ts_context *context, ts_vicinity shape)
{
    ts_call *call = ts_call_of(context);
    const ts_plan *plan = &call->world->plan;
    if (!call->lattice || call->slot == TS_NOBODY) {
        ts_call_misused(call, "asked for a step outside `decide` and `explain` on a lattice");
        return (ts_vec){0};
    }
    int count = shape == TS_SQUARE ? 8 : 4;
    int from[2];
    cell_in_hand(call, from);
    bool solid =
        plan->solid && ts_is_solid(call->world, (int)ts_lattice_kind(call->lattice, call->slot));
    bool inland = plan->grid.periodic || (from[0] > 0 && from[0] < plan->mesh.size[0] - 1 &&
                                          from[1] > 0 && from[1] < plan->mesh.size[1] - 1);
    int step = inland && !solid && !plan->map ? (int)(ts_quick_bits(call) & (unsigned)(count - 1))
                                              : draw_open_step(call, count, solid);
    if (step < 0)
        return (ts_vec){0};
    return (ts_vec){steps[step][0] * plan->mesh.side, steps[step][1] * plan->mesh.side, 0};
}

void ts_jump(ts_context *context)
{
    ts_call *call = ts_call_of(context);
    call->jumps = may_ask(call, 0);
}

/* An agent's cell is on its own tile, so the store has the latest about all who share it. */
static inline bool can_be_taken(const ts_call *call, ts_kinds kinds, uint32_t slot)
{
    const ts_store *store = &call->lattice->store;
    return slot != call->slot && slot < store->count &&
           is_wanted(kinds, ts_store_kinds(store)[slot]);
}

bool ts_take_agent(ts_context *context, ts_kinds kinds, ts_agent *taken)
{
    ts_call *call = ts_call_of(context);
    ts_lattice *lattice = call->lattice;
    if ((!lattice && !may_ask(call, 0)) || (!lattice->heads && !ts_lattice_make_lists(lattice)))
        return false;
    int cell[2];
    cell_in_hand(call, cell);
    ptrdiff_t index = ts_lattice_index(lattice, cell[0], cell[1]);

    /* Each in turn replaces the choice so far with a chance of one in its number. */
    uint32_t chosen = TS_NOBODY;
    uint32_t seen = 0;
    for (uint32_t link = index < 0 ? 0 : lattice->heads[index]; link; link = lattice->next[link])
        if (can_be_taken(call, kinds, link - 1) && (++seen == 1 || ts_quick_below(call, seen) == 0))
            chosen = link - 1;
    if (chosen == TS_NOBODY)
        return false;

    if (taken)
        ts_store_get(&lattice->store, &call->world->columns, chosen, taken);
    if (!call->tile)
        return true;
    uint8_t *kind = ts_store_kinds(&lattice->store) + chosen;
    if (lattice->holders && lattice->live > 0 && ts_is_solid(call->world, *kind)) {
        lattice->holders[index] = 0;
        lattice->held--;
    }
    *kind |= TS_GONE;
    return call->tile->any_gone = true;
}
