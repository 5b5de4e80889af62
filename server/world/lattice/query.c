/* The answers to a model on a lattice: the queries of calls.h, and those of lattice.h. */
#include "world/lattice/lattice.h"

#include <stdlib.h>
#include <string.h>
#include <tileswarm/lattice.h>

static bool may_ask(ts_call *call, double cells)
{
    if (!call->lattice) {
        ts_call_misused(call, "asked about cells outside `decide` and `explain` on a lattice");
        return false;
    }
    if (!(cells <= call->world->plan.mesh.sight))
        return ts_call_misused(call, "asked for neighbours beyond the `range` that it declared");
    return cells >= 0;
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
    cell_walk walk = {call->lattice, shape, radius,
                      .centre = {call->lattice->column, call->lattice->row}};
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
    do {
        if (++walk->across > walk->most[0]) {
            walk->across = walk->least[0];
            if (++walk->down > walk->most[1])
                return false;
        }
        bool inside =
            walk->shape == TS_SQUARE || abs(walk->across) + abs(walk->down) <= walk->radius;
        walk->index = inside ? ts_lattice_index(walk->lattice, walk->centre[0] + walk->across,
                                                walk->centre[1] + walk->down)
                             : -1;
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
    if (!ts_lattice_lists(lattice, kinds))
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

static bool is_free(const ts_lattice *lattice, ptrdiff_t index)
{
    if (lattice->solid)
        return !ts_lattice_full(lattice, index);
    uint32_t link = lattice->heads[index];
    while (link && (ts_lattice_kind(lattice, link - 1) & TS_GONE))
        link = lattice->next[link];
    return link == 0;
}

ts_cell_list ts_cells_around(ts_context *context, ts_vicinity shape, int radius, bool only_free)
{
    ts_call *call = ts_call_of(context);
    ts_lattice *lattice = call->lattice;
    if (!may_ask(call, radius) ||
        (only_free && !(lattice->solid ? lattice->holders || ts_lattice_find_holders(lattice)
                                       : ts_lattice_lists(lattice, 0))))
        return (ts_cell_list){0};
    const ts_map *map = call->world->plan.map;
    ts_buffer *list = &call->space->cells;
    size_t count = 0;
    for (cell_walk walk = cells_around(call, shape, radius); next_cell(&walk);) {
        if ((walk.across == 0 && walk.down == 0) || (only_free && !is_free(lattice, walk.index)) ||
            (map && ts_map_wall(map, walk.centre[0] + walk.across, walk.centre[1] + walk.down)))
            continue;
        ts_vec *offsets = ts_borrow(call->space, list, (count + 1) * sizeof *offsets);
        if (!offsets)
            return (ts_cell_list){0};
        offsets[count++] = (ts_vec){walk.across * lattice->side, walk.down * lattice->side, 0};
    }
    return (ts_cell_list){list->data, (int)count};
}

/* ---- Counting ---- */

#define EVERY_BYTE UINT64_C(0x0101010101010101)

static inline uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* 1 in each of eight bytes that is as wanted. No holder has its top bit set, so only a byte that
 * matches keeps it in the subtraction. */
static inline uint64_t matches(const uint8_t *holders, uint64_t wanted)
{
    return (EVERY_BYTE * 0x80 - (word_at(holders) ^ wanted)) >> 7 & EVERY_BYTE;
}

/* The holders of one kind in a square inside the window, a row at a time. */
static inline int count_in_square(const ts_lattice *lattice, unsigned kind, ptrdiff_t radius)
{
    static const uint8_t ones[16] = {255, 255, 255, 255, 255, 255, 255, 255};
    ptrdiff_t stride = lattice->window.size[0];
    const uint8_t *middle =
        lattice->holders + ts_lattice_own_index(lattice, lattice->column, lattice->row) - radius;
    uint64_t wanted = EVERY_BYTE * (kind + 1);
    uint64_t counted = word_at(ones + 7 - 2 * radius);
    uint64_t counts = matches(middle, wanted);
    for (ptrdiff_t away = radius * stride; away > 0; away -= stride)
        counts += matches(middle - away, wanted) + matches(middle + away, wanted);
    return (int)((counts & counted) * EVERY_BYTE >> 56);
}

__attribute__((noinline)) static int count_cell_by_cell(ts_call *call, ts_vicinity shape,
                                                        int radius, ts_kinds kinds)
{
    ts_lattice *lattice = call->lattice;
    if (!may_ask(call, radius))
        return 0;
    if (kinds == 0)
        kinds = (ts_kinds)((UINT64_C(1) << call->world->model->kind_count) - 1);
    if (kinds & ~lattice->lone)
        return collect(call, shape, radius, kinds, NULL);
    if (!lattice->holders && !ts_lattice_find_holders(lattice))
        return 0;
    int count = 0;
    for (cell_walk walk = cells_around(call, shape, radius); next_cell(&walk);)
        count += (int)((uint64_t)kinds << 1 >> lattice->holders[walk.index] & 1);
    return count -
           (call->slot != TS_NOBODY && is_wanted(kinds, ts_lattice_kind(lattice, call->slot)));
}

/* Only on a torus can a square in sight run out of the window, at the seam. */
static inline bool fits_window(const ts_lattice *lattice, int radius)
{
    return ts_mesh_box_holds(&lattice->window, lattice->column - radius, lattice->row - radius) &&
           ts_mesh_box_holds(&lattice->window, lattice->column + radius, lattice->row + radius);
}

int ts_count_around(ts_context *context, ts_vicinity shape, int radius, ts_kinds kinds)
{
    ts_call *call = ts_call_of(context);
    const ts_lattice *lattice = call->lattice;
    if (!lattice || !lattice->holders || call->slot >= lattice->store.count || shape != TS_SQUARE ||
        !(kinds & lattice->lone) || (kinds & (kinds - 1)) || (unsigned)radius > TS_QUICK_RADIUS ||
        radius > lattice->sight || (lattice->periodic && !fits_window(lattice, radius)))
        return count_cell_by_cell(call, shape, radius, kinds);
    /* Until its turn is over, the store has the kind that the agent is known by. */
    unsigned kind = (unsigned)__builtin_ctz(kinds);
    return count_in_square(lattice, kind, radius) -
           (ts_store_kinds(&lattice->store)[call->slot] == kind);
}

/* ---- The queries of calls.h ---- */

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

static inline ts_vec step_number(const ts_lattice *lattice, uint64_t step)
{
    /* In one piece: the model's wide load of what was stored in two would stall. */
    ts_two_values level = ts_steps[step] * lattice->side;
    ts_vec move;
    memcpy(&move, &level, sizeof level);
    move.z = 0;
    return move;
}

static bool can_step(const ts_call *call, uint64_t step, bool solid)
{
    const ts_lattice *lattice = call->lattice;
    int to[2] = {lattice->column + (int)ts_steps[step][0], lattice->row + (int)ts_steps[step][1]};
    return ts_lattice_reaches(call->world, call->origin, to) &&
           !(solid && ts_lattice_full(lattice, ts_lattice_index(lattice, to[0], to[1])));
}

/* A few blind draws are quickest. If they all fail, it draws among the steps that are open. */
__attribute__((noinline)) static ts_vec draw_open_step(ts_call *call, uint32_t count)
{
    ts_lattice *lattice = call->lattice;
    if (!lattice || call->slot == TS_NOBODY) {
        ts_call_misused(call, "asked for a step outside `decide` and `explain` on a lattice");
        return (ts_vec){0};
    }
    if (call->world->plan.mesh.step == 0) {
        ts_call_misused(call, "asked for a step, but its `max_move` is less than a cell");
        return (ts_vec){0};
    }
    bool solid = lattice->solid & TS_KIND(ts_lattice_kind(lattice, call->slot));
    if (solid && !lattice->holders && !ts_lattice_find_holders(lattice))
        return (ts_vec){0};
    uint64_t bits = ts_quick_bits(call);
    for (int tries = 0; tries < 3; tries++, bits >>= 3)
        if (can_step(call, bits & (count - 1), solid))
            return step_number(lattice, bits & (count - 1));

    uint32_t open[8];
    uint32_t found = 0;
    for (uint32_t step = 0; step < count; step++) {
        open[found] = step;
        found += can_step(call, step, solid);
    }
    return found > 0 ? step_number(lattice, open[ts_quick_below(call, found)]) : (ts_vec){0};
}

ts_vec ts_random_step(ts_context *context, ts_vicinity shape)
{
    ts_call *call = ts_call_of(context);
    const ts_lattice *lattice = call->lattice;
    uint32_t count = shape == TS_SQUARE ? 8 : 4;
    if (!lattice || lattice->solid ||
        !ts_mesh_box_holds(&lattice->inland, lattice->column, lattice->row))
        return draw_open_step(call, count);
    return step_number(lattice, ts_quick_bits(call) & (count - 1));
}

ts_intent ts_wander_square(ts_context *context, ts_agent *self)
{
    (void)self;
    return (ts_intent){.move = ts_random_step(context, TS_SQUARE)};
}

ts_intent ts_wander_diamond(ts_context *context, ts_agent *self)
{
    (void)self;
    return (ts_intent){.move = ts_random_step(context, TS_DIAMOND)};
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

__attribute__((noinline)) static bool take_one(ts_call *call, ts_kinds kinds, ts_agent *taken)
{
    ts_lattice *lattice = call->lattice;
    if (!may_ask(call, 0) || !ts_lattice_lists(lattice, kinds))
        return false;
    ptrdiff_t index = ts_lattice_own_index(lattice, lattice->column, lattice->row);

    /* Each in turn replaces the choice so far with a chance of one in its number. */
    uint32_t chosen = TS_NOBODY;
    uint32_t seen = 0;
    for (uint32_t link = lattice->heads[index]; link; link = lattice->next[link])
        if (can_be_taken(call, kinds, link - 1) && (++seen == 1 || ts_quick_below(call, seen) == 0))
            chosen = link - 1;
    if (chosen == TS_NOBODY)
        return false;

    if (taken)
        ts_store_get(&lattice->store, &call->world->columns, chosen, taken);
    if (!call->tile)
        return true;
    uint8_t *kind = ts_store_kinds(&lattice->store) + chosen;
    *kind |= TS_GONE;
    call->tile->any_gone = true;
    return !lattice->holders || ts_lattice_rekind(lattice, chosen, *kind & ~TS_GONE);
}

bool ts_take_agent(ts_context *context, ts_kinds kinds, ts_agent *taken)
{
    ts_call *call = ts_call_of(context);
    const ts_lattice *lattice = call->lattice;
    bool none = lattice && kinds && !(kinds & ~lattice->listed) &&
                !lattice->heads[ts_lattice_own_index(lattice, lattice->column, lattice->row)];
    return !none && take_one(call, kinds, taken);
}
