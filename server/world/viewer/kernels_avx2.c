/* The kernels in AVX2, where the eight lanes take two registers: `half` 0 and `half` 1. */
#include "world/viewer/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi2,popcnt")))

/* Four slots of a run. */
typedef struct block {
    __m256d dx, dy, square;
    __m256d inside; /* all ones or all zeros in each lane */
} block;

AVX2 static inline block block_at(const ts_view *view, const ts_disc *disc, uint32_t first,
                                  unsigned wanted)
{
    block b;
    b.dx = _mm256_loadu_pd(view->column[TS_X] + first) - disc->x;
    b.dy = _mm256_loadu_pd(view->column[TS_Y] + first) - disc->y;
    b.square = b.dx * b.dx + b.dy * b.dy;
    __m256i bits = _mm256_setr_epi64x(1, 2, 4, 8);
    __m256i lanes = _mm256_cmpeq_epi64(_mm256_set1_epi64x(wanted) & bits, bits);
    b.inside = _mm256_and_pd(
        _mm256_castsi256_pd(lanes),
        _mm256_cmp_pd(b.square, _mm256_set1_pd(disc->radius * disc->radius), _CMP_LE_OQ));
    return b;
}

/* For each set of four lanes, the lanes in it, packed to the front. */
static const uint8_t packed_lanes[16][4] = {
    {0}, {0},    {1},    {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
    {3}, {0, 3}, {1, 3}, {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3},
};

AVX2 static uint32_t collect(const ts_view *restrict view, const ts_disc *restrict disc, int kind,
                             uint32_t count)
{
    ts_runs runs = ts_runs_under(view, kind, disc);
    do {
        for (uint32_t slot = runs.starts[0], end = runs.starts[runs.columns]; slot < end;
             slot += 4) {
            block b = block_at(view, disc, slot, ts_lanes_wanted(disc, slot, end));
            int inside = _mm256_movemask_pd(b.inside);
            __m128i lanes = _mm_cvtepu8_epi32(_mm_loadu_si32(packed_lanes[inside]));
            __m256i low = _mm256_slli_epi64(_mm256_cvtepu32_epi64(lanes), 1);
            __m256i words = low | _mm256_slli_epi64(low + 1, 32);
            _mm_storeu_si128((__m128i *)(view->hits + count),
                             _mm_add_epi32(lanes, _mm_set1_epi32((int)slot)));
            _mm256_storeu_si256((__m256i *)(view->hit_squares + count),
                                _mm256_permutevar8x32_epi32(_mm256_castpd_si256(b.square), words));
            count += (uint32_t)__builtin_popcount((unsigned)inside);
        }
    } while (ts_next_run(&runs));
    return count;
}

/* One half's partial sums. Adding the zeros of masked lanes changes no bit, since a sum that starts
 * at +0 is never -0. */
typedef struct partial {
    __m256d offset[2], velocity[2], nearby[2];
} partial;

AVX2 static inline int add_block(partial *sums, const ts_view *view, const ts_disc *disc,
                                 uint32_t slot, unsigned wanted, double close)
{
    block b = block_at(view, disc, slot, wanted);
    __m256d nearer =
        _mm256_and_pd(b.inside, _mm256_cmp_pd(b.square, _mm256_set1_pd(close * close), _CMP_LT_OQ));
    sums->offset[0] += _mm256_and_pd(b.inside, b.dx);
    sums->offset[1] += _mm256_and_pd(b.inside, b.dy);
    sums->velocity[0] += _mm256_and_pd(b.inside, _mm256_loadu_pd(view->column[TS_VX] + slot));
    sums->velocity[1] += _mm256_and_pd(b.inside, _mm256_loadu_pd(view->column[TS_VY] + slot));
    sums->nearby[0] += _mm256_and_pd(nearer, b.dx);
    sums->nearby[1] += _mm256_and_pd(nearer, b.dy);
    return __builtin_popcount((unsigned)_mm256_movemask_pd(b.inside));
}

AVX2 static inline __m128d add_half(const __m256d xy[2])
{
    __m256d pairs = _mm256_hadd_pd(xy[0], xy[1]);
    return _mm256_castpd256_pd128(pairs) + _mm256_extractf128_pd(pairs, 1);
}

AVX2 static inline ts_vec add_lanes(const __m256d low[2], const __m256d high[2])
{
    __m128d total = add_half(low) + add_half(high);
    return (ts_vec){total[0], total[1], 0};
}

AVX2 static inline ts_sums sum_one(const ts_view *view, const ts_disc *disc, int kind, double close)
{
    partial half[2] = {0};
    int count = 0;
    ts_runs runs = ts_runs_under(view, kind, disc);
    do {
        uint32_t end = runs.starts[runs.columns];
        for (uint32_t slot = runs.starts[0]; slot < end; slot += TS_LANES) {
            unsigned wanted = ts_lanes_wanted(disc, slot, end);
            count += add_block(&half[0], view, disc, slot, wanted, close);
            count += add_block(&half[1], view, disc, slot + 4, wanted >> 4, close);
        }
    } while (ts_next_run(&runs));
    return (ts_sums){add_lanes(half[0].offset, half[1].offset),
                     add_lanes(half[0].velocity, half[1].velocity),
                     add_lanes(half[0].nearby, half[1].nearby), count};
}

AVX2 static void sum(const ts_view *restrict view, const ts_disc *restrict discs, uint32_t count,
                     int kind, double close, ts_sums *sums)
{
    for (uint32_t i = 0; i < count; i++)
        sums[i] = sum_one(view, &discs[i], kind, close);
}

const ts_kernels *ts_avx2_kernels(void)
{
    static const ts_kernels kernels = {"avx2", collect, sum, NULL};
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? &kernels : NULL;
}
#else
const ts_kernels *ts_avx2_kernels(void)
{
    return NULL;
}
#endif
