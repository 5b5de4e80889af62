/* The lesser and the greater of two numbers, for inner loops: one at a time, or two. */
#ifndef TS_RUNTIME_BOUNDS_H
#define TS_RUNTIME_BOUNDS_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

/* One instruction each, which fmin and fmax are not. With a NaN they return `b`. */
static inline double ts_lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double ts_greater(double a, double b)
{
    return a > b ? a : b;
}

/* Such as x and y, in one register; the outcome of comparing two such; a column and a row. */
typedef double ts_two_values __attribute__((vector_size(16)));
typedef int64_t ts_two_truths __attribute__((vector_size(16)));
typedef int32_t ts_two_numbers __attribute__((vector_size(8)));

static inline ts_two_values ts_choose(ts_two_truths first, ts_two_values a, ts_two_values b)
{
    return (ts_two_values)(((ts_two_truths)a & first) | ((ts_two_truths)b & ~first));
}

static inline ts_two_values ts_lesser_two(ts_two_values a, ts_two_values b)
{
#ifdef __x86_64__
    return _mm_min_pd(a, b);
#else
    return ts_choose(a < b, a, b);
#endif
}

static inline ts_two_values ts_greater_two(ts_two_values a, ts_two_values b)
{
#ifdef __x86_64__
    return _mm_max_pd(a, b);
#else
    return ts_choose(a > b, a, b);
#endif
}

/* A bit for each. */
static inline unsigned ts_truth_bits(ts_two_truths truths)
{
#ifdef __x86_64__
    return (unsigned)_mm_movemask_pd((ts_two_values)truths);
#else
    return (unsigned)((truths[0] & 1) | (truths[1] & 2));
#endif
}

/* Whether a point is in a closed box. */
static inline bool ts_between(ts_two_values low, ts_two_values point, ts_two_values high)
{
    return (ts_truth_bits(low <= point) & ts_truth_bits(point <= high)) == 3;
}

static inline ts_two_numbers ts_truncate_two(ts_two_values values)
{
#ifdef __x86_64__
    return (ts_two_numbers)_mm_cvtsi128_si64(_mm_cvttpd_epi32(values));
#else
    return __builtin_convertvector(values, ts_two_numbers);
#endif
}

#endif
