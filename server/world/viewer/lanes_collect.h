/* The kernel that lists the slots within a disc. See lanes.h. */
#ifndef TS_WORLD_VIEWER_LANES_COLLECT_H
#define TS_WORLD_VIEWER_LANES_COLLECT_H

#include "world/viewer/lanes.h"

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
    const uint32_t *starts = view->cells[kind].starts;
    return view->divided & TS_KIND(kind) ? collect_many(view, disc, kind, count)
                                         : collect_few(view, disc, starts[0], starts[1], count);
}

#endif
