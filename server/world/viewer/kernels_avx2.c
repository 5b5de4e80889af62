/* The kernels in AVX2, where the eight lanes take two registers. kernels.c says what each of these
 * functions does. */
#include "world/viewer/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define WIDTH 4
#define KERNEL __attribute__((target("avx2,bmi,bmi2,popcnt")))

typedef double reals __attribute__((vector_size(32)));
typedef int64_t words __attribute__((vector_size(32)));

KERNEL static inline reals lesser(reals a, reals b)
{
    return _mm256_min_pd(a, b);
}

KERNEL static inline reals greater(reals a, reals b)
{
    return _mm256_max_pd(a, b);
}

KERNEL static inline unsigned signs(words outcome)
{
    return (unsigned)_mm256_movemask_pd((reals)outcome);
}

/* For each set of four lanes, the lanes in it, packed to the front; and the halves of each. */
#define LANES(a, b, c, d)                                                                          \
    {                                                                                              \
        {a, b, c, d},                                                                              \
        {                                                                                          \
            HALVES(a), HALVES(b), HALVES(c), HALVES(d)                                             \
        }                                                                                          \
    }
#define HALVES(lane) 2 * (lane), 2 * (lane) + 1
static const struct {
    int32_t lanes[4], halves[8];
} packed[16] = {
    LANES(0, 0, 0, 0), LANES(0, 0, 0, 0), LANES(1, 0, 0, 0), LANES(0, 1, 0, 0),
    LANES(2, 0, 0, 0), LANES(0, 2, 0, 0), LANES(1, 2, 0, 0), LANES(0, 1, 2, 0),
    LANES(3, 0, 0, 0), LANES(0, 3, 0, 0), LANES(1, 3, 0, 0), LANES(0, 1, 3, 0),
    LANES(2, 3, 0, 0), LANES(0, 2, 3, 0), LANES(1, 2, 3, 0), LANES(0, 1, 2, 3),
};

KERNEL static inline uint32_t append(uint32_t *hits, double *squares, unsigned lanes, uint32_t slot,
                                     reals square)
{
    __m128i steps = _mm_loadu_si128((const __m128i *)packed[lanes].lanes);
    __m256i halves = _mm256_loadu_si256((const __m256i *)packed[lanes].halves);
    _mm_storeu_si128((__m128i *)hits, _mm_add_epi32(steps, _mm_set1_epi32((int)slot)));
    _mm256_storeu_si256((__m256i *)squares, _mm256_permutevar8x32_epi32((__m256i)square, halves));
    return (uint32_t)__builtin_popcount(lanes);
}

#include "world/viewer/lanes_collect.h"
#include "world/viewer/lanes_shortlist.h"
#include "world/viewer/lanes_sum.h"

KERNEL void ts_avx2_shortlist_all(const ts_view *view, const ts_askers *askers, uint32_t hit_count,
                                  ts_shortlists *lists)
{
    shortlist_all(view, askers, hit_count, lists);
}

const ts_kernels *ts_avx2_kernels(void)
{
    static const ts_kernels kernels = {"avx2", collect, sum, sum_all, shortlist, shortlist_all};
    bool supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                     __builtin_cpu_supports("bmi2");
    return supported ? &kernels : NULL;
}
#else
const ts_kernels *ts_avx2_kernels(void)
{
    return NULL;
}
#endif
