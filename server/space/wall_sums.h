/*
 * Whether a small box of cells has any wall, in four loads: a summed-area table of a map.
 *
 * Most lines of sight and nearly all moves lie in such a box, and need no tracing. The sums are kept
 * modulo 256, so the table takes a byte a cell and can judge any box of fewer cells than that.
 */
#ifndef TS_SPACE_WALL_SUMS_H
#define TS_SPACE_WALL_SUMS_H

#include "runtime/bounds.h"
#include "space/sight.h"

typedef struct ts_wall_sums {
    uint8_t *above_left; /* for each corner of a cell, row by row; `free` releases it */
    ptrdiff_t stride;
    double right, bottom; /* a line must end before these, as for ts_sight_clear */
} ts_wall_sums;

/* False if memory runs out. */
bool ts_wall_sums_make(ts_wall_sums *sums, const ts_map *map);

/* True only where ts_sight_clear would be. */
static inline bool ts_surely_clear(const ts_wall_sums *sums, double x0, double y0, double x1,
                                   double y1)
{
    /* Whichever end is NaN, one of each pair is. */
    double left = ts_lesser(x0, x1);
    double right = ts_greater(x1, x0);
    double top = ts_lesser(y0, y1);
    double bottom = ts_greater(y1, y0);
    if (!(left > 2 * TS_TOUCH && top > 2 * TS_TOUCH && right < sums->right && bottom < sums->bottom))
        return false;

    ptrdiff_t column = (ptrdiff_t)(left - TS_TOUCH);
    ptrdiff_t row = (ptrdiff_t)(top - TS_TOUCH);
    ptrdiff_t width = (ptrdiff_t)(right + TS_TOUCH) + 1 - column;
    ptrdiff_t height = (ptrdiff_t)(bottom + TS_TOUCH) + 1 - row;
    const uint8_t *upper = sums->above_left + row * sums->stride + column;
    const uint8_t *lower = upper + height * sums->stride;
    return width * height <= UINT8_MAX &&
           (uint8_t)(lower[width] - lower[0] - upper[width] + upper[0]) == 0;
}

#endif
