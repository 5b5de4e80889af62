/* The kernels that add up the slots within a disc. See lanes.h. */
#ifndef TS_WORLD_VIEWER_LANES_SUM_H
#define TS_WORLD_VIEWER_LANES_SUM_H

#include "world/viewer/lanes.h"

/* Adding the zeros of masked lanes changes no bit, since a sum that starts at +0 is never -0. */
typedef struct partial {
    reals offset[2][PARTS], velocity[2][PARTS], nearby[2][PARTS];
    words count;
} partial;

/* The greatest square that counts as inside, and the least that does not count as close. */
typedef struct limits {
    double inside, close;
} limits;

#ifdef __wasm__
#include "world/viewer/lanes_sum_narrow.h"
#else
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

INLINE void add_runs(partial *p, columns in, const ts_disc *disc, ts_runs runs, limits most)
{
    *p = (partial){0};
    do {
        uint32_t first = runs.starts[0];
        uint32_t end = runs.starts[runs.columns];
        do {
            size_t slot = first;
            uint64_t wanted = wanted_in(disc, first, end);
            do {
                add_block(p, in, disc, slot, wanted, most);
                slot += TS_LANES;
            } while (wanted >>= TS_LANES);
        } while (__builtin_expect((first += STRETCH) < end, 0));
    } while (ts_next_run(&runs));
}
#endif

/* The sum of a register's lanes, for x and y at once. */
INLINE ts_two_values add_part(reals x, reals y)
{
#if WIDTH == 2
    return (reals){x[0], y[0]} + (reals){x[1], y[1]};
#else
    reals pairs = (reals){x[0], y[0], x[2], y[2]} + (reals){x[1], y[1], x[3], y[3]};
    return (ts_two_values){pairs[0], pairs[1]} + (ts_two_values){pairs[2], pairs[3]};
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

/* The next number after one that is not negative; after infinity, NaN. */
INLINE double just_above(double square)
{
    uint64_t bits = 0;
    memcpy(&bits, &square, sizeof bits);
    bits++;
    memcpy(&square, &bits, sizeof bits);
    return square;
}

INLINE void sum_runs(const ts_view *view, ts_disc disc, ts_runs runs, double close, ts_sums *sums)
{
    double inside = disc.radius * disc.radius;
    limits most = {inside, ts_lesser(just_above(inside), close * close)};
    columns in = columns_of(view);
    partial p;
    add_runs(&p, in, &disc, runs, most);

    ts_two_values offset = add_lanes(p.offset);
    ts_two_values velocity = add_lanes(p.velocity);
    ts_two_values nearby = add_lanes(p.nearby);
    int64_t count = 0;
    for (int lane = 0; lane < WIDTH; lane++)
        count += p.count[lane];
    *sums = (ts_sums){{offset[0], offset[1], 0},
                      {velocity[0], velocity[1], 0},
                      {nearby[0], nearby[1], 0},
                      (int)count};
}

#include "world/viewer/sum_entries.h"

#endif
