/* In line, since inner loops use them. Of 0 and -0 the first two give `b`, as glibc's do on x86. */
#ifndef TS_PLATFORM_BROWSER_MATH_H
#define TS_PLATFORM_BROWSER_MATH_H

#include_next <math.h>

static inline double ts_inline_fmin(double a, double b)
{
    return a < b || b != b ? a : b;
}

static inline double ts_inline_fmax(double a, double b)
{
    return a > b || b != b ? a : b;
}

#define fmin ts_inline_fmin
#define fmax ts_inline_fmax
#define lrint(x) ((long)rint(x))

#endif
