/*
 * The kernels in the compiler's vector types, for registers of any width.
 *
 * The file that includes this one first defines WIDTH, the doubles in a register; KERNEL, the
 * attributes of a function; the vector types `reals` and `words`; and `lesser`, `greater`, `signs`
 * and `append`, for which the vector types have no operator. See kernels.c.
 */
#ifndef TS_WORLD_VIEWER_LANES_H
#define TS_WORLD_VIEWER_LANES_H

#include "world/viewer/kernels.h"

#include <string.h>

#define INLINE KERNEL __attribute__((always_inline)) static inline

enum {
    PARTS = TS_LANES / WIDTH, /* the registers that make a block */
    STRETCH = 64              /* the slots that one word has a bit for */
};

INLINE reals load(const void *first)
{
    reals loaded;
    memcpy(&loaded, first, sizeof loaded);
    return loaded;
}

INLINE reals only(words mask, reals values)
{
    return (reals)(mask & (words)values);
}

/* A bit for each slot from `first` on that is before `end` and not the asker's own. */
INLINE uint64_t wanted_in(const ts_disc *disc, uint32_t first, uint32_t end)
{
    uint64_t run = ((uint64_t)(end - first < STRETCH) << (end - first) % STRETCH) - 1;
    return run & ~((uint64_t)(disc->self - first < STRETCH) << (disc->self - first) % STRETCH);
}

typedef struct columns {
    const double *x, *y, *vx, *vy;
} columns;

INLINE columns columns_of(const ts_view *view)
{
    double *const *column = view->column;
    return (columns){column[TS_X], column[TS_Y], column[TS_VX], column[TS_VY]};
}

/* One register of slots. */
typedef struct part {
    reals dx, dy, square;
} part;

INLINE part part_at(columns in, const ts_disc *disc, size_t first)
{
    reals dx = load(in.x + first) - disc->x;
    reals dy = load(in.y + first) - disc->y;
    return (part){dx, dy, dx * dx + dy * dy};
}

/* NaN in the lanes whose bits are clear, which then fail every comparison. */
INLINE reals spoil(reals values, uint64_t wanted)
{
#define CLEAR(n)                                                                                   \
    {                                                                                              \
        ((n)&1) - 1, ((n) >> 1 & 1) - 1, ((n) >> 2 & 1) - 1, ((n) >> 3 & 1) - 1                    \
    }
#define FOUR(n) CLEAR(n), CLEAR((n) + 1), CLEAR((n) + 2), CLEAR((n) + 3)
    static const _Alignas(32) int64_t clear[16][4] = {FOUR(0), FOUR(4), FOUR(8), FOUR(12)};
#undef FOUR
#undef CLEAR
    return (reals)((words)values | (words)load(clear[wanted % (1 << WIDTH)]));
}

/* ---- Collecting ---- */

/* Few of these are hits, as a rule, so they are found as bits and then listed. */
INLINE uint32_t collect_few(const ts_view *view, const ts_disc *disc, uint32_t first, uint32_t end,
                            uint32_t count)
{
    double most = disc->radius * disc->radius;
    uint64_t inside = 0;
    for (size_t next = (size_t)(end - first + WIDTH - 1) / WIDTH * WIDTH; next > 0;) {
        next -= WIDTH;
        inside =
            inside << WIDTH | signs(part_at(columns_of(view), disc, first + next).square <= most);
    }
    for (inside &= wanted_in(disc, first, end); inside; inside &= inside - 1) {
        uint32_t slot = first + (uint32_t)__builtin_ctzll(inside);
        view->hits[count] = slot;
        view->hit_squares[count++] = ts_square_to(view, disc, slot);
    }
    return count;
}

KERNEL __attribute__((noinline)) static uint32_t
collect_many(const ts_view *restrict view, const ts_disc *restrict disc, int kind, uint32_t count)
{
    double most = disc->radius * disc->radius;
    ts_runs runs = ts_runs_under(view, kind, disc);
    do {
        uint32_t end = runs.starts[runs.columns];
        for (uint32_t first = runs.starts[0]; first < end; first += STRETCH) {
            uint32_t slot = first;
            for (uint64_t wanted = wanted_in(disc, first, end); wanted; wanted >>= WIDTH) {
                reals square = part_at(columns_of(view), disc, slot).square;
                unsigned inside = signs(square <= most) & (unsigned)wanted;
                count +=
                    append(view->hits + count, view->hit_squares + count, inside, slot, square);
                slot += WIDTH;
            }
        }
    } while (ts_next_run(&runs));
    return count;
}

KERNEL static uint32_t collect(const ts_view *restrict view, const ts_disc *restrict disc, int kind,
                               uint32_t count)
{
    uint32_t first = view->cells[kind].starts[0];
    uint32_t end = view->cells[kind].end;
    /* So many registers are read sooner than cells are looked up. */
    if (end - first > 32 * WIDTH)
        return collect_many(view, disc, kind, count);
    do {
        count =
            collect_few(view, disc, first, end - first < STRETCH ? end : first + STRETCH, count);
    } while (32 * WIDTH > STRETCH && (first += STRETCH) < end);
    return count;
}

/* ---- Summing ---- */

/* Adding the zeros of masked lanes changes no bit, since a sum that starts at +0 is never -0. */
typedef struct partial {
    reals offset[2][PARTS], velocity[2][PARTS], nearby[2][PARTS];
    words count;
} partial;

/* The greatest square that counts as inside, and the least that does not count as close. */
typedef struct limits {
    double inside, close;
} limits;

INLINE void add_block(partial *p, columns in, const ts_disc *disc, size_t slot, uint64_t wanted,
                      limits most)
{
#pragma GCC unroll 4
    for (int i = 0; i < PARTS; i++, slot += WIDTH, wanted >>= WIDTH) {
        part b = part_at(in, disc, slot);
        reals square = spoil(b.square, wanted);
        words inside = square <= most.inside;
        words close = square < most.close;
        p->count -= inside;
        p->offset[0][i] += only(inside, b.dx);
        p->offset[1][i] += only(inside, b.dy);
        p->velocity[0][i] += only(inside, load(in.vx + slot));
        p->velocity[1][i] += only(inside, load(in.vy + slot));
        p->nearby[0][i] += only(close, b.dx);
        p->nearby[1][i] += only(close, b.dy);
    }
}

/* The sum of a register's lanes, for x and y at once. */
INLINE ts_two_values add_part(reals x, reals y)
{
#if WIDTH == 2
    return __builtin_shufflevector(x, y, 0, 2) + __builtin_shufflevector(x, y, 1, 3);
#else
    reals pairs =
        __builtin_shufflevector(x, y, 0, 4, 2, 6) + __builtin_shufflevector(x, y, 1, 5, 3, 7);
    return __builtin_shufflevector(pairs, pairs, 0, 1) +
           __builtin_shufflevector(pairs, pairs, 2, 3);
#endif
}

INLINE ts_two_values add_lanes(reals xy[2][PARTS])
{
    ts_two_values half = add_part(xy[0][0], xy[1][0]) + add_part(xy[0][1], xy[1][1]);
#if WIDTH == 2
    return half + (add_part(xy[0][2], xy[1][2]) + add_part(xy[0][3], xy[1][3]));
#else
    return half;
#endif
}

INLINE double just_above(double square)
{
    uint64_t bits = 0;
    memcpy(&bits, &square, sizeof bits);
    bits++;
    memcpy(&square, &bits, sizeof bits);
    return square;
}

INLINE ts_sums sum_runs(const ts_view *view, ts_disc disc, ts_runs runs, double close)
{
    double inside = disc.radius * disc.radius;
    limits most = {inside, ts_lesser(just_above(inside), close * close)};
    columns in = columns_of(view);
    partial p = {0};
    do {
        uint32_t first = runs.starts[0];
        uint32_t end = runs.starts[runs.columns];
        do {
            size_t slot = first;
            uint64_t wanted = wanted_in(&disc, first, end);
            do {
                add_block(&p, in, &disc, slot, wanted, most);
                slot += TS_LANES;
            } while (wanted >>= TS_LANES);
        } while (__builtin_expect((first += STRETCH) < end, 0));
    } while (ts_next_run(&runs));

    ts_two_values offset = add_lanes(p.offset);
    ts_two_values velocity = add_lanes(p.velocity);
    ts_two_values nearby = add_lanes(p.nearby);
    int64_t count = 0;
    for (int lane = 0; lane < WIDTH; lane++)
        count += p.count[lane];
    return (ts_sums){{offset[0], offset[1], 0},
                     {velocity[0], velocity[1], 0},
                     {nearby[0], nearby[1], 0},
                     (int)count};
}

KERNEL static ts_sums sum(const ts_view *view, double x, double y, double radius, uint32_t self,
                          int kind, double close)
{
    ts_disc disc = {x, y, radius, self};
    return sum_runs(view, disc, ts_runs_under(view, kind, &disc), close);
}

KERNEL static void sum_all(const ts_view *restrict view, const ts_askers *restrict askers,
                           double radius, int kind, double close, ts_sums *restrict sums)
{
    ts_runs runs[TS_BATCH];
    for (uint32_t i = 0; i < askers->count; i++)
        runs[i] = ts_runs_under(view, kind, &(ts_disc){askers->x[i], askers->y[i], radius, 0});
    for (uint32_t i = 0; i < askers->count; i++) {
        ts_disc disc = {askers->x[i], askers->y[i], radius, (uint32_t)askers->slot[i]};
        sums[i] = sum_runs(view, disc, runs[i], close);
    }
}

/* ---- The shortlist ---- */

/* Each lane's own three lowest keys. Keys are positive, and so in order as doubles too. */
typedef struct podium {
    reals first, second, third;
} podium;

INLINE podium empty_podium(void)
{
    reals none = (reals){0} + INFINITY;
    return (podium){none, none, none};
}

INLINE words key_of(reals square, words slot)
{
    return ((words)square & -(INT64_C(1) << TS_KEY_SLOT_BITS)) | slot;
}

/* NaN changes nothing. */
INLINE void enter(podium *p, reals key)
{
    reals loser = greater(p->first, key);
    p->first = lesser(key, p->first);
    p->third = lesser(greater(p->second, loser), p->third);
    p->second = lesser(loser, p->second);
}

INLINE podium merge(podium a, podium b)
{
    reals loser = greater(a.first, b.first);
    reals second = lesser(a.second, b.second);
    return (podium){lesser(a.first, b.first), lesser(loser, second),
                    lesser(greater(loser, second), lesser(a.third, b.third))};
}

#define SHUFFLED(p, ...)                                                                           \
    (podium)                                                                                       \
    {                                                                                              \
        __builtin_shufflevector((p).first, (p).first, __VA_ARGS__),                                \
            __builtin_shufflevector((p).second, (p).second, __VA_ARGS__),                          \
            __builtin_shufflevector((p).third, (p).third, __VA_ARGS__)                             \
    }

INLINE void enter_stretch(podium *p, const ts_view *view, const ts_disc *disc, uint32_t first,
                          uint32_t end)
{
    static const int64_t steps[] = {0, 1, 2, 3};
    words slots = (words)load(steps) + first;
    size_t slot = first;
    for (uint64_t wanted = wanted_in(disc, first, end); wanted; wanted >>= WIDTH) {
        enter(p, spoil((reals)key_of(part_at(columns_of(view), disc, slot).square, slots), wanted));
        slots += WIDTH;
        slot += WIDTH;
    }
}

/* The same for a whole kind of few. Tables that slide under the slots spoil the asker's own and
 * those past the end, in fewer instructions than the bits of `wanted` take. */
INLINE void enter_few(podium *p, const ts_view *view, const ts_disc *disc, uint32_t first,
                      uint32_t end)
{
    static const int64_t one_spoilt[2 * STRETCH + 2 * WIDTH] = {[STRETCH + WIDTH] = -1};
    static const int64_t tail_spoilt[STRETCH + 4] = {[STRETCH] = -1, -1, -1, -1};
    static const int64_t steps[] = {0, 1, 2, 3};
    size_t count = end - first;
    size_t own = disc->self - first < count ? disc->self - first : STRETCH + WIDTH;
    const int64_t *self = one_spoilt + STRETCH + WIDTH - own;
    const int64_t *tail = tail_spoilt + STRETCH - count;
    columns in = {view->column[TS_X] + first, view->column[TS_Y] + first, NULL, NULL};
    words slots = (words)load(steps) + first;
    size_t i = 0;
    do {
        reals dx = disc->x - load(in.x + i);
        reals dy = disc->y - load(in.y + i);
        enter(p, (reals)(key_of(dx * dx + dy * dy, slots) | (words)load(self + i) |
                         (words)load(tail + i)));
        slots += WIDTH;
    } while ((i += WIDTH) < count);
}

INLINE void list_keys(podium p, uint64_t keys[TS_SHORTLIST])
{
#if WIDTH == 2
    p = merge(p, SHUFFLED(p, 1, 0));
#else
    p = merge(p, SHUFFLED(p, 1, 0, 3, 2));
    p = merge(p, SHUFFLED(p, 2, 3, 0, 1));
#endif
    keys[0] = (uint64_t)((words)p.first)[0];
    keys[1] = (uint64_t)((words)p.second)[0];
    keys[2] = (uint64_t)((words)p.third)[0];
}

KERNEL __attribute__((noinline)) static void shortlist_many(const ts_view *restrict view,
                                                            const ts_disc *restrict disc,
                                                            ts_kinds kinds,
                                                            uint64_t keys[TS_SHORTLIST])
{
    podium p = empty_podium();
    for (; kinds; kinds &= kinds - 1) {
        ts_runs runs = ts_runs_under(view, __builtin_ctz(kinds), disc);
        do {
            uint32_t end = runs.starts[runs.columns];
            for (uint32_t first = runs.starts[0]; first < end; first += STRETCH)
                enter_stretch(&p, view, disc, first, end);
        } while (ts_next_run(&runs));
    }
    list_keys(p, keys);
}

KERNEL static void shortlist(const ts_view *restrict view, const ts_disc *restrict disc,
                             ts_kinds kinds, uint64_t keys[TS_SHORTLIST])
{
    if (kinds & view->divided) {
        shortlist_many(view, disc, kinds, keys);
        return;
    }
    podium p = empty_podium();
    for (; kinds; kinds &= kinds - 1) {
        const ts_cells *cells = &view->cells[__builtin_ctz(kinds)];
        enter_few(&p, view, disc, cells->starts[0], cells->end);
    }
    list_keys(p, keys);
}

/* Here each lane is an asker, so there is nothing to merge. */
KERNEL static void shortlist_all(const ts_view *restrict view, const ts_askers *restrict askers,
                                 uint32_t hit_count, ts_shortlists *restrict lists)
{
    for (size_t first = 0; first < askers->count; first += WIDTH) {
        reals x = load(askers->x + first);
        reals y = load(askers->y + first);
        words self = (words)load(askers->slot + first);
        podium p = empty_podium();
        for (const uint32_t *hit = view->hits; hit < view->hits + hit_count; hit++) {
            reals dx = view->column[TS_X][*hit] - x;
            reals dy = view->column[TS_Y][*hit] - y;
            words slot = (words){0} + *hit;
            enter(&p, (reals)(key_of(dx * dx + dy * dy, slot) | (slot == self)));
        }
        memcpy(lists->keys[0] + first, &p.first, sizeof p.first);
        memcpy(lists->keys[1] + first, &p.second, sizeof p.second);
        memcpy(lists->keys[2] + first, &p.third, sizeof p.third);
    }
}

#endif
