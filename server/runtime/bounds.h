/* The lesser and the greater of two numbers, for inner loops. */
#ifndef TS_RUNTIME_BOUNDS_H
#define TS_RUNTIME_BOUNDS_H

/* One instruction each, which fmin and fmax are not. With a NaN they return `b`. */
static inline double ts_lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double ts_greater(double a, double b)
{
    return a > b ? a : b;
}

#endif
