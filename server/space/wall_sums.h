/*
 * Whether a small box of cells has any wall, in four loads: a summed-area table of a map.
 *
 * Most lines of sight and nearly all moves lie in such a box, and need no tracing. The sums are
 * kept modulo 256, so the table takes a byte a cell and can judge any box of fewer cells than that.
 */
#ifndef TS_SPACE_WALL_SUMS_H
#define TS_SPACE_WALL_SUMS_H

#include "runtime/bounds.h"
#include "space/sight.h"

typedef struct ts_wall_sums {
    uint8_t *above_left; /* for each corner of a cell, row by row; `free` releases it */
    ptrdiff_t stride;
    ts_two_values far_corner; /* a little inside the map's */
} ts_wall_sums;

/* False if memory runs out. */
bool ts_wall_sums_make(ts_wall_sums *sums, const ts_map *map);

/* True only where ts_sight_clear would be. */
static inline bool ts_surely_clear(const ts_wall_sums *sums, ts_two_values from, ts_two_values to)
{
    /* Whichever end is NaN, one of these is. */
    ts_two_values low = ts_lesser_two(from, to);
    ts_two_values high = ts_greater_two(to, from);
    if ((ts_truth_bits(low > 2 * TS_TOUCH) & ts_truth_bits(high < sums->far_corner)) != 3)
        return false;

    ts_two_numbers first = ts_truncate_two(low - TS_TOUCH);
    ts_two_numbers last = ts_truncate_two(high + TS_TOUCH);
    ptrdiff_t width = last[0] + 1 - first[0];
    ptrdiff_t height = last[1] + 1 - first[1];
    const uint8_t *upper = sums->above_left + first[1] * sums->stride + first[0];
    const uint8_t *lower = upper + height * sums->stride;
    return width * height <= UINT8_MAX &&
           (uint8_t)(lower[width] - lower[0] - upper[width] + upper[0]) == 0;
}

#endif
