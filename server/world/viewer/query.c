#include "world/viewer/query.h"

#include "world/lattice/lattice.h"
#include "world/lattice/query.h"
#include "world/mistakes.h"
#include "world/reach.h"
#include "world/terrain.h"
#include "world/viewer/gather.h"

#include <float.h>

enum {
    SLOT_BITS = (1 << TS_KEY_SLOT_BITS) - 1,
    SMALL_VIEW = 512,
    MOST_CANDIDATES = 48,
};

static inline bool may_ask(ts_call *call, double radius)
{
    if (!call->view)
        return ts_call_misused(call, "asked for neighbours where there is no viewer");
    if (!(radius <= call->view->range))
        return ts_call_misused(call, "asked for neighbours beyond the `range` that it declared");
    return radius >= 0;
}

static ts_disc disc_of(const ts_call *call, double radius)
{
    return (ts_disc){call->origin.x, call->origin.y, radius, call->slot};
}

static ts_kinds present(const ts_call *call, ts_kinds kinds)
{
    return kinds ? kinds & call->view->present : call->view->present;
}

static inline ts_vec position_of(const ts_call *call, uint32_t slot)
{
    const ts_view *view = call->view;
    bool deep = call->world->columns.three_dimensional;
    return (ts_vec){view->column[TS_X][slot], view->column[TS_Y][slot],
                    deep ? view->records[slot]->column[TS_Z] : 0};
}

static inline ts_vec velocity_of(const ts_call *call, uint32_t slot)
{
    const double *column = call->view->records[slot]->column;
    bool deep = call->world->columns.three_dimensional;
    return (ts_vec){column[TS_VX], column[TS_VY], deep ? column[TS_VZ] : 0};
}

/* ---- Narrowing down the hits of a scan, in place ---- */

static uint32_t keep_within_sphere(const ts_call *call, uint32_t count, double radius)
{
    const ts_view *view = call->view;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        double dz = view->records[view->hits[i]]->column[TS_Z] - call->origin.z;
        view->hits[kept] = view->hits[i];
        view->hit_squares[kept] = view->hit_squares[i] + dz * dz;
        kept += view->hit_squares[kept] <= radius * radius;
    }
    return kept;
}

static bool already_kept(const ts_view *view, uint32_t kept, uint32_t slot)
{
    for (uint32_t i = 0; i < kept; i++)
        if (view->records[view->hits[i]]->id == view->records[slot]->id)
            return true;
    return false;
}

/* At exactly half the world's side two images are equally near, and rounding may favour both or
 * neither. There the first one counts. */
static uint32_t keep_nearest_images(const ts_call *call, uint32_t count)
{
    const ts_view *view = call->view;
    double width = call->world->plan.grid.width;
    double height = call->world->plan.grid.height;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = view->hits[i];
        double dx = fabs(view->column[TS_X][slot] - call->origin.x);
        double dy = fabs(view->column[TS_Y][slot] - call->origin.y);
        bool half_way =
            dx > (2 * TS_HALF_WAY_BELOW - 0.5) * width || dy > (2 * TS_HALF_WAY_BELOW - 0.5) * height;
        if (dx > TS_HALF_WAY_ABOVE * width || dy > TS_HALF_WAY_ABOVE * height ||
            (half_way && already_kept(view, kept, slot)))
            continue;
        view->hits[kept] = slot;
        view->hit_squares[kept++] = view->hit_squares[i];
    }
    return kept;
}

static bool walls_matter(const ts_call *call, const ts_query *query)
{
    return call->view->walled && !query->through_walls;
}

static inline bool in_sight(const ts_call *call, uint32_t slot)
{
    return ts_terrain_clear(call->world, call->origin, position_of(call, slot));
}

static uint32_t keep_in_sight(const ts_call *call, uint32_t count)
{
    const ts_view *view = call->view;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        view->hits[kept] = view->hits[i];
        view->hit_squares[kept] = view->hit_squares[i];
        kept += in_sight(call, view->hits[i]);
    }
    return kept;
}

/* Fills the view's hits with everyone within the radius, whatever the walls. */
static inline uint32_t find_around(const ts_call *call, ts_kinds kinds, double radius)
{
    const ts_world *world = call->world;
    ts_disc disc = disc_of(call, radius);
    uint32_t count = 0;
    for (kinds = present(call, kinds); kinds; kinds &= kinds - 1)
        count = world->kernels->collect(call->view, &disc, __builtin_ctz(kinds), count);
    if (radius <= call->view->plain_range)
        return count;
    if (world->columns.three_dimensional)
        count = keep_within_sphere(call, count, radius);
    return ts_spans_torus(world, radius) ? keep_nearest_images(call, count) : count;
}

static inline uint32_t find_answers(const ts_call *call, const ts_query *query)
{
    uint32_t count = find_around(call, query->kinds, query->radius);
    return walls_matter(call, query) ? keep_in_sight(call, count) : count;
}

static inline void describe(const ts_call *call, uint32_t slot, ts_neighbour *neighbour)
{
    const ts_record *record = call->view->records[slot];
    ts_vec offset = ts_sub(position_of(call, slot), call->origin);
    neighbour->offset = offset;
    neighbour->velocity = velocity_of(call, slot);
    neighbour->distance = ts_length(offset);
    neighbour->id = record->id;
    neighbour->kind = (int)record->kind;
    neighbour->slot = slot;
}

/* ---- The three queries ---- */

ts_neighbours ts_near(ts_context *context, ts_query query)
{
    ts_call *call = ts_call_of(context);
    if (call->lattice)
        return ts_lattice_near(call, query);
    uint32_t count = may_ask(call, query.radius) ? find_answers(call, &query) : 0;
    ts_neighbour *found = ts_borrow(call->space, &call->space->neighbours, count * sizeof *found);
    if (!found)
        return (ts_neighbours){0};
    for (uint32_t hit = 0; hit < count; hit++)
        describe(call, call->view->hits[hit], &found[hit]);
    return (ts_neighbours){found, (int)count};
}

static uint32_t nearest_hit(const ts_view *view, uint32_t count)
{
    uint32_t best = 0;
    double least = view->hit_squares[0];
    for (uint32_t hit = 1; hit < count; hit++) {
        double square = view->hit_squares[hit];
        if (square == least &&
            view->records[view->hits[hit]]->id < view->records[view->hits[best]]->id)
            best = hit;
        best = square < least ? hit : best;
        least = square < least ? square : least;
    }
    return best;
}

/* Takes hits from the nearest on, so that sight lines are traced only as far as needed. */
static int take_nearest(const ts_call *call, const ts_query *query, int k, ts_neighbour *found)
{
    const ts_view *view = call->view;
    bool walls = walls_matter(call, query);
    int taken = 0;
    for (uint32_t count = find_around(call, query->kinds, query->radius); taken < k && count > 0;
         count--) {
        uint32_t hit = nearest_hit(view, count);
        if (!walls || in_sight(call, view->hits[hit]))
            describe(call, view->hits[hit], &found[taken++]);
        view->hits[hit] = view->hits[count - 1];
        view->hit_squares[hit] = view->hit_squares[count - 1];
    }
    return taken;
}

/* The same from a shortlist, whose keys lie `stride` apart; or -1 if that is too short, or its keys
 * are too close to be ordered. */
__attribute__((always_inline)) static inline int take_listed(const ts_call *call,
                                                             const ts_query *query,
                                                             const uint64_t *keys, size_t stride,
                                                             int k, ts_neighbour *found)
{
    ts_disc disc = disc_of(call, query->radius);
    double most = disc.radius * disc.radius;
    uint64_t beyond = ts_bits_of(ts_lesser(most, DBL_MAX)) | SLOT_BITS;
    int taken = 0;
    for (int place = 0; keys[0] <= beyond; place++, keys += stride) {
        uint32_t slot = keys[0] & SLOT_BITS;
        if (place + 1 == TS_SHORTLIST || (keys[0] ^ keys[stride]) <= SLOT_BITS)
            return -1;
        if (ts_square_to(call->view, &disc, slot) > most)
            break;
        if (walls_matter(call, query) && !in_sight(call, slot))
            continue;
        describe(call, slot, &found[taken]);
        if (++taken == k)
            break;
    }
    return taken;
}

__attribute__((always_inline)) static inline int
take_shortlisted(const ts_call *call, const ts_query *query, int k, ts_neighbour *found)
{
    uint64_t keys[TS_SHORTLIST];
    ts_disc disc = disc_of(call, query->radius);
    call->world->kernels->shortlist(call->view, &disc, query->kinds, keys);
    return take_listed(call, query, keys, 1, k, found);
}

/* Shortlists for the whole batch, from those in a disc about it. False if they are too many. */
__attribute__((noinline)) static bool shortlist_batch(const ts_call *call, const ts_guess *guess,
                                                      ts_shortlists *lists)
{
    const ts_askers *batch = &call->space->ahead.batch;
    const ts_kernels *kernels = call->world->kernels;
    ts_two_values low = {INFINITY, INFINITY};
    ts_two_values high = -low;
    for (uint32_t i = 0; i < batch->count; i++) {
        low = ts_lesser_two(low, (ts_two_values){batch->x[i], batch->y[i]});
        high = ts_greater_two(high, (ts_two_values){batch->x[i], batch->y[i]});
    }
    ts_two_values half = (high - low) / 2;
    double radius = sqrt(half[0] * half[0] + half[1] * half[1]) + guess->radius;
    ts_disc disc = {low[0] + half[0], low[1] + half[1], radius * (1 + 1e-9) + call->view->slack,
                    TS_NOBODY};
    uint32_t count = 0;
    for (ts_kinds kinds = present(call, guess->kinds); kinds; kinds &= kinds - 1)
        count = kernels->collect(call->view, &disc, __builtin_ctz(kinds), count);
    if (count <= MOST_CANDIDATES)
        kernels->shortlist_all(call->view, batch, count, lists);
    return count <= MOST_CANDIDATES;
}

/* Notes that the query was asked, and returns the agent's first key if it was read ahead. */
static inline const uint64_t *listed_ahead(const ts_call *call, const ts_query *query)
{
    ts_ahead *ahead = &call->space->ahead;
    int i = 0;
    for (int other = 1; other < TS_GUESSES; other++) {
        const ts_guess *guess = &ahead->guesses[other];
        i += other * ((guess->kinds == query->kinds) &
                      (ts_bits_of(guess->radius) == ts_bits_of(query->radius)));
    }
    ts_guess *guess = &ahead->guesses[i];
    if (guess->kinds != query->kinds || ts_bits_of(guess->radius) != ts_bits_of(query->radius)) {
        for (guess = ahead->guesses; guess < ahead->guesses + TS_GUESSES; guess++) {
            if (guess->askers == 0 && !guess->popular) {
                *guess = (ts_guess){query->radius, query->kinds, .askers = 1};
                break;
            }
        }
        return NULL;
    }
    if (guess->askers++ == 0 && guess->popular)
        guess->ready = shortlist_batch(call, guess, &ahead->shortlists[i]);
    return guess->ready ? &ahead->shortlists[i].keys[0][call->place_in_batch] : NULL;
}

static bool can_shortlist(const ts_view *view, double radius, int k)
{
    return k < TS_SHORTLIST && radius <= view->plain_range && !(view->count >> TS_KEY_SLOT_BITS);
}

/* Starts with a disc that should hold enough, and widens it until it does. */
__attribute__((noinline)) static int search_outwards(const ts_call *call, ts_query query, int k,
                                                     ts_neighbour *found)
{
    ts_query disc = {INFINITY, query.kinds, query.through_walls};
    for (ts_kinds kinds = disc.kinds & call->view->divided; kinds; kinds &= kinds - 1)
        disc.radius = ts_lesser(call->view->cells[__builtin_ctz(kinds)].spacing, disc.radius);
    disc.radius *= sqrt(0.3 + 0.12 * k);
    for (int round = 0;; round++) {
        bool last = disc.radius >= query.radius || round == 4;
        disc.radius = last ? query.radius : disc.radius;
        int taken =
            can_shortlist(call->view, disc.radius, k) ? take_shortlisted(call, &disc, k, found) : -1;
        if (taken < 0)
            taken = take_nearest(call, &disc, k, found);
        if (last || taken == k)
            return taken;
        disc.radius *= 2;
    }
}

int ts_nearest(ts_context *context, ts_query query, int k, ts_neighbour *found)
{
    ts_call *call = ts_call_of(context);
    if (call->lattice)
        return ts_lattice_nearest(call, query, k, found);
    if (call->view && query.kinds == 0 && k <= context->layout->nearest)
        query.radius = query.radius > call->view->range ? call->view->range : query.radius;
    if (k <= 0 || !may_ask(call, query.radius))
        return 0;

    if (present(call, query.kinds) == 0)
        return 0;
    bool listable = can_shortlist(call->view, query.radius, k);
    const uint64_t *keys = listable && call->batched ? listed_ahead(call, &query) : NULL;
    query.kinds = present(call, query.kinds);
    if (!keys && (!listable || (query.kinds & call->view->divided)))
        return search_outwards(call, query, k, found);
    int taken = keys ? take_listed(call, &query, keys, TS_BATCH, k, found)
                     : take_shortlisted(call, &query, k, found);
    return taken < 0 ? take_nearest(call, &query, k, found) : taken;
}

static ts_sums add_answers(ts_call *call, const ts_query *query, double close)
{
    const ts_view *view = call->view;
    ts_sums sums = {.count = (int)find_answers(call, query)};
    for (int hit = 0; hit < sums.count; hit++) {
        ts_vec offset = ts_sub(position_of(call, view->hits[hit]), call->origin);
        sums.offset = ts_add(sums.offset, offset);
        sums.velocity = ts_add(sums.velocity, velocity_of(call, view->hits[hit]));
        if (view->hit_squares[hit] < close * close)
            sums.close_offset = ts_add(sums.close_offset, offset);
    }
    return sums;
}

/* If a query's answers are simply one kind's slots within a disc, one pass can find and add them.
 * Returns that kind, or -1. */
static inline int plain_kind(const ts_call *call, const ts_query *query)
{
    ts_kinds kinds = present(call, query->kinds);
    bool plain = kinds != 0 && (kinds & (kinds - 1)) == 0 && !walls_matter(call, query) &&
                 query->radius <= call->view->plain_range;
    if (plain && !call->view->has_velocities)
        ts_gather_velocities(call->view);
    return plain ? __builtin_ctz(kinds) : -1;
}

__attribute__((noinline)) static ts_sums work_out_sums(ts_call *call, ts_query query, double close)
{
    if (call->lattice)
        return ts_lattice_sums(call, query, close);
    if (!may_ask(call, query.radius))
        return (ts_sums){0};
    int kind = plain_kind(call, &query);
    if (kind < 0)
        return add_answers(call, &query, close);
    ts_sums sums;
    ts_disc disc = disc_of(call, query.radius);
    call->world->kernels->sum(call->view, &disc, 1, kind, close, &sums);
    return sums;
}

ts_sums ts_sum_near(ts_context *context, ts_query query, double close)
{
    ts_call *call = ts_call_of(context);
    ts_sums_ahead *ahead = &call->space->ahead.sums;
    if (query.radius == ahead->query.radius && query.kinds == ahead->query.kinds &&
        query.through_walls == ahead->query.through_walls && close == ahead->close) {
        ahead->askers++;
        if (call->answered)
            return ahead->answers[call->place_in_batch];
    } else if (!call->answered) {
        ahead->query = query;
        ahead->close = close;
        ahead->askers = 1;
    }
    return work_out_sums(call, query, close);
}

static void sum_ahead(ts_call *call, bool popular)
{
    ts_sums_ahead *ahead = &call->space->ahead.sums;
    const ts_askers *batch = &call->space->ahead.batch;
    double radius = ahead->query.radius;
    bool sound = radius >= 0 && radius <= call->view->range;
    int kind = popular && sound ? plain_kind(call, &ahead->query) : -1;
    ahead->askers = 0;
    call->answered = kind >= 0;
    if (!call->answered)
        return;

    ts_disc discs[TS_BATCH];
    for (uint32_t i = 0; i < batch->count; i++)
        discs[i] = (ts_disc){batch->x[i], batch->y[i], radius, (uint32_t)batch->slot[i]};
    call->world->kernels->sum(call->view, discs, batch->count, kind, ahead->close, ahead->answers);
}

void ts_read_ahead(ts_call *call, const uint32_t *indices, uint32_t count)
{
    ts_ahead *ahead = &call->space->ahead;
    const ts_view *view = call->view;
    uint32_t last_count = ahead->batch.count;
    ahead->batch.count = count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t slot = view->own_slots[indices[i]];
        ahead->batch.x[i] = view->column[TS_X][slot];
        ahead->batch.y[i] = view->column[TS_Y][slot];
        ahead->batch.slot[i] = slot;
    }

    call->batched = view->count <= SMALL_VIEW;
    for (ts_guess *guess = ahead->guesses; guess < ahead->guesses + TS_GUESSES; guess++)
        *guess = (ts_guess){guess->radius, guess->kinds, .popular = 2 * guess->askers > last_count};
    sum_ahead(call, ahead->sums.askers > 0 && ahead->sums.askers >= last_count);
}

double ts_field_of(const ts_context *context, const ts_neighbour *neighbour, int field)
{
    ts_call *call = ts_call_of(context);
    const ts_schema *columns = &call->world->columns;
    uint32_t slots = call->view ? call->view->count : call->lattice ? call->lattice->count : 0;
    if (neighbour->slot >= slots || (unsigned)field >= (unsigned)columns->field_count ||
        columns->of_field[field] >= columns->visible)
        return ts_call_misused(call, "read a neighbour's field that is not `shared`");
    if (!call->view)
        return ts_lattice_value(call->lattice, neighbour->slot, columns->of_field[field]);
    return call->view->records[neighbour->slot]->column[columns->of_field[field]];
}
