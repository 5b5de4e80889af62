/*
 * The sums of lanes_sum.h for WebAssembly, whose engines keep about a dozen values in registers.
 * It lists the blocks under a disc, and goes through them once for each pair of lanes. Each lane
 * gets the same terms in the same order, and so the same bits.
 */
#ifndef TS_WORLD_VIEWER_LANES_SUM_NARROW_H
#define TS_WORLD_VIEWER_LANES_SUM_NARROW_H

#include "world/viewer/lanes.h"

enum {
    LISTED = 128
};

typedef struct block {
    uint32_t slot, wanted;
} block;

INLINE void add_listed(partial *p, columns in, const ts_disc *disc, const block *list,
                       const block *end, limits most, bool is_first)
{
    const reals zero = {0};
    words count = is_first ? (words){0} : p->count;
#pragma nounroll
    for (int i = 0; i < PARTS; i++) {
        reals dx = is_first ? zero : p->offset[0][i];
        reals dy = is_first ? zero : p->offset[1][i];
        reals vx = is_first ? zero : p->velocity[0][i];
        reals vy = is_first ? zero : p->velocity[1][i];
        reals near_x = is_first ? zero : p->nearby[0][i];
        reals near_y = is_first ? zero : p->nearby[1][i];
        for (const block *at = list; at < end; at++) {
            size_t slot = at->slot + (size_t)i * WIDTH;
            part b = part_at(in, disc, slot);
            reals square = spoil(b.square, at->wanted >> i * WIDTH);
            words close = square < most.close;
            near_x += only(close, b.dx);
            near_y += only(close, b.dy);
            words inside = square <= most.inside;
            count -= inside;
            dx += only(inside, b.dx);
            dy += only(inside, b.dy);
            vx += only(inside, load(in.vx + slot));
            vy += only(inside, load(in.vy + slot));
        }
        p->offset[0][i] = dx;
        p->offset[1][i] = dy;
        p->velocity[0][i] = vx;
        p->velocity[1][i] = vy;
        p->nearby[0][i] = near_x;
        p->nearby[1][i] = near_y;
    }
    p->count = count;
}

INLINE void add_runs(partial *p, columns in, const ts_disc *disc, ts_runs runs, limits most)
{
    block list[LISTED];
    block *next = list;
    bool is_first = true; /* clearing all the sums beforehand would be a slow call */
    do {
        uint32_t first = runs.starts[0];
        uint32_t end = runs.starts[runs.columns];
        do {
            if (next > list + LISTED - STRETCH / TS_LANES) {
                add_listed(p, in, disc, list, next, most, is_first);
                next = list;
                is_first = false;
            }
            uint32_t slot = first;
            for (uint64_t wanted = wanted_in(disc, first, end); wanted; wanted >>= TS_LANES) {
                *next++ = (block){slot, (uint32_t)wanted};
                slot += TS_LANES;
            }
        } while ((first += STRETCH) < end);
    } while (ts_next_run(&runs));
    add_listed(p, in, disc, list, next, most, is_first);
}

#endif
