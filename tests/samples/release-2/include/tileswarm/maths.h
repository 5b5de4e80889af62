/*
 * Vectors, and elementary functions that give the same bits on every machine.
 *
 * The C library picks its sin, exp and pow by CPU, and their last bits differ, so a model uses the
 * ones below. Its sqrt, floor, fabs, fmin and fmax are exact, and safe.
 */
#ifndef TILESWARM_MATHS_H
#define TILESWARM_MATHS_H

#include <math.h>
#include <tileswarm/base.h>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    defined(__NO_SIGNED_ZEROS__) || __FINITE_MATH_ONLY__
#warning "results will not be reproducible: build without -ffast-math, -Ofast or any part of them"
#endif
/* 16 differs from 0 only for _Float16. */
#if __FLT_EVAL_METHOD__ != 0 && __FLT_EVAL_METHOD__ != 16
#warning "results will not be reproducible: build with -msse2 -mfpmath=sse"
#endif

/*
 * A fused a * b + c rounds once instead of twice, and only some CPUs have it. These pragmas forbid
 * it from here to the end of the including file, whatever the flags, so they cover a model's own
 * arithmetic too. Tileswarm itself is built with flags that do the same.
 */
#if defined(TS_EXACT_BY_FLAGS)
#elif defined(__clang__)
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wignored-pragmas"
#pragma float_control(precise, on)
#pragma clang fp contract(off)
#if defined(__FMA__) || defined(__FMA4__) || defined(__ARM_FEATURE_FMA)
/* -ffp-contract=fast overrides the line above, but leaves alone operations that may trap. */
#pragma clang fp exceptions(maytrap)
#endif
#pragma clang diagnostic pop
#elif defined(__FP_FAST_FMA)
/* GCC 12's vectorisers fuse a rotation even with contraction off. */
#pragma GCC optimize("fp-contract=off", "no-tree-slp-vectorize", "no-tree-loop-vectorize")
#endif

#define TS_PI 3.14159265358979323846

/* x grows to the right and y downwards. In two dimensions z is 0. */
typedef struct ts_vec {
    double x, y, z;
} ts_vec;

static inline ts_vec ts_add(ts_vec a, ts_vec b)
{
    return (ts_vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline ts_vec ts_sub(ts_vec a, ts_vec b)
{
    return (ts_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline ts_vec ts_scale(ts_vec v, double factor)
{
    return (ts_vec){v.x * factor, v.y * factor, v.z * factor};
}

/* a + factor * b */
static inline ts_vec ts_add_scaled(ts_vec a, ts_vec b, double factor)
{
    return ts_add(a, ts_scale(b, factor));
}

static inline double ts_dot(ts_vec a, ts_vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline ts_vec ts_cross(ts_vec a, ts_vec b)
{
    return (ts_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double ts_length(ts_vec v)
{
    return sqrt(ts_dot(v, v));
}

/* `v` at the given length. The zero vector stays zero. */
static inline ts_vec ts_with_length(ts_vec v, double length)
{
    double now = ts_length(v);
    return now > 0 ? ts_scale(v, length / now) : (ts_vec){0, 0, 0};
}

static inline ts_vec ts_unit(ts_vec v)
{
    return ts_with_length(v, 1);
}

/* `v`, shortened if it is longer than `most`. */
static inline ts_vec ts_limit(ts_vec v, double most)
{
    return ts_dot(v, v) > most * most ? ts_with_length(v, most) : v;
}

/* The unit vector (cos, sin, 0) of an angle in radians. */
TS_API ts_vec ts_heading(double angle);

/* `v` turned about the z axis, from x towards y, by an angle in radians. */
static inline ts_vec ts_rotate(ts_vec v, double angle)
{
    ts_vec turn = ts_heading(angle);
    return (ts_vec){v.x * turn.x - v.y * turn.y, v.x * turn.y + v.y * turn.x, v.z};
}

TS_API double ts_atan2(double y, double x);
TS_API double ts_exp(double x);
TS_API double ts_log(double x);
TS_API double ts_pow(double base, double exponent); /* base >= 0 */

#endif
