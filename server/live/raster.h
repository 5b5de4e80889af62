/* Numbers on a square grid that starts at the world's corner and spans all its tiles. */
#ifndef TS_LIVE_RASTER_H
#define TS_LIVE_RASTER_H

#include "runtime/memory.h"

/* All zeros is empty. */
typedef struct ts_raster {
    int side;         /* in squares */
    double cell;      /* the side of a square */
    ts_buffer values; /* floats: plane by plane, then row by row */
} ts_raster;

/* Gives the raster its shape and returns its values, uncleared. NULL if memory runs out. */
static inline float *ts_raster_shape(ts_raster *raster, int side, double cell, int planes)
{
    raster->side = side;
    raster->cell = cell;
    return ts_buffer_reserve(&raster->values, sizeof(float) * (size_t)(side * side * planes));
}

/* The square, of `count` along a line, that holds a coordinate; or else the nearest one. */
static inline int ts_square_at(double coordinate, double cell, int count)
{
    double square = coordinate / cell;
    return square >= count ? count - 1 : square > 0 ? (int)square : 0;
}

#endif
