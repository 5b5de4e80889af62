/*
 * What the kernels in lanes_*.h share. They are written in the compiler's vector types, for
 * registers of two doubles or four.
 *
 * The file that includes them first defines WIDTH, the doubles in a register; KERNEL, the
 * attributes of a function; the vector types `reals` and `words`; and `lesser`, `greater`, `signs`
 * and `append`, for which the vector types have no operator. See kernels.c.
 */
#ifndef TS_WORLD_VIEWER_LANES_H
#define TS_WORLD_VIEWER_LANES_H

#include "world/viewer/stretch.h"

#include <string.h>

#define INLINE KERNEL __attribute__((always_inline)) static inline

enum {
    PARTS = TS_LANES / WIDTH /* the registers that make a block */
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
    static const _Alignas(32) int64_t clear[16][4] = {
        {-1, -1, -1, -1}, {0, -1, -1, -1}, {-1, 0, -1, -1}, {0, 0, -1, -1},
        {-1, -1, 0, -1},  {0, -1, 0, -1},  {-1, 0, 0, -1},  {0, 0, 0, -1},
        {-1, -1, -1, 0},  {0, -1, -1, 0},  {-1, 0, -1, 0},  {0, 0, -1, 0},
        {-1, -1, 0, 0},   {0, -1, 0, 0},   {-1, 0, 0, 0},   {0, 0, 0, 0},
    };
    return (reals)((words)values | (words)load(clear[wanted % (1 << WIDTH)]));
}

#endif
