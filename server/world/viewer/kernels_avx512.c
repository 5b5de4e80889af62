/* The kernels in AVX-512, where one register holds all eight lanes. */
#include "world/viewer/kernels.h"

#ifdef __x86_64__
#include "world/viewer/stretch.h"

#include <immintrin.h>

#define KERNEL __attribute__((target("avx512f,avx512vl,avx512dq,bmi2,popcnt")))

/* A bit for each of two blocks of slots from `first` on that is in the run and not left out. */
static inline unsigned lanes_wanted(const ts_disc *disc, uint32_t first, uint32_t end)
{
    const uint32_t most = 2 * TS_LANES;
    uint32_t left = end - first < most ? end - first : most;
    uint32_t self = disc->self - first < most ? disc->self - first : most;
    return ((1U << left) - 1) & ~(1U << self);
}

/* Eight slots of a run. */
typedef struct block {
    __m512d dx, dy, square;
    __mmask8 inside;
} block;

KERNEL static inline block block_at(const ts_view *view, const ts_disc *disc, size_t first,
                                    unsigned wanted)
{
    block b;
    b.dx = _mm512_loadu_pd(view->column[TS_X] + first) - disc->x;
    b.dy = _mm512_loadu_pd(view->column[TS_Y] + first) - disc->y;
    b.square = b.dx * b.dx + b.dy * b.dy;
    b.inside = _mm512_mask_cmp_pd_mask((__mmask8)wanted, b.square,
                                       _mm512_set1_pd(disc->radius * disc->radius), _CMP_LE_OQ);
    return b;
}

KERNEL static inline uint32_t append(const ts_view *view, block b, uint32_t slot, uint32_t count)
{
    __m256i slots =
        _mm256_add_epi32(_mm256_set1_epi32((int)slot), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    _mm256_storeu_epi32(view->hits + count, _mm256_maskz_compress_epi32(b.inside, slots));
    _mm512_storeu_pd(view->hit_squares + count, _mm512_maskz_compress_pd(b.inside, b.square));
    return count + (uint32_t)__builtin_popcount(b.inside);
}

/* A kind of few has no cells, so a small disc mostly holds none of many. That is quicker to see
 * than to collect. */
KERNEL static inline bool holds_none(const ts_view *view, const ts_disc *disc, uint32_t slot,
                                     uint32_t end)
{
    unsigned inside = 0;
    for (uint64_t wanted = wanted_in(disc, slot, end); wanted;
         wanted >>= TS_LANES, slot += TS_LANES)
        inside |= block_at(view, disc, slot, (unsigned)wanted).inside;
    return inside == 0;
}

KERNEL static uint32_t collect(const ts_view *restrict view, const ts_disc *restrict disc, int kind,
                               uint32_t count)
{
    ts_runs runs = ts_runs_under(view, kind, disc);
    if (!view->divided && 8 * disc->radius < view->range &&
        holds_none(view, disc, runs.starts[0], runs.starts[1]))
        return count;
    do {
        uint32_t slot = runs.starts[0];
        uint32_t end = runs.starts[runs.columns];
        do {
            count = append(view, block_at(view, disc, slot, lanes_wanted(disc, slot, end)), slot,
                           count);
        } while ((slot += TS_LANES) < end);
    } while (ts_next_run(&runs));
    return count;
}

/* Adds neighbouring lanes: (x0 + x1, y0 + y1, x2 + x3, y2 + y3, ...). */
KERNEL static inline __m512d add_lanes(__m512d x, __m512d y)
{
    return _mm512_unpacklo_pd(x, y) + _mm512_unpackhi_pd(x, y);
}

/* Adds neighbouring pairs of lanes: those of `a` into the low half, and of `b` into the high. */
KERNEL static inline __m512d add_pairs(__m512d a, __m512d b)
{
    return _mm512_shuffle_f64x2(a, b, 0x88) + _mm512_shuffle_f64x2(a, b, 0xDD);
}

typedef struct partial {
    __m512d offset[2], velocity[2], nearby[2];
    int count;
} partial;

KERNEL static inline void add_block(partial *p, const ts_view *view, const ts_disc *disc,
                                    size_t slot, unsigned wanted, double close)
{
    block b = block_at(view, disc, slot, wanted);
    __mmask8 nearer =
        _mm512_mask_cmp_pd_mask(b.inside, b.square, _mm512_set1_pd(close * close), _CMP_LT_OQ);
    __m512d vx = _mm512_loadu_pd(view->column[TS_VX] + slot);
    __m512d vy = _mm512_loadu_pd(view->column[TS_VY] + slot);
    p->count += __builtin_popcount(b.inside);
    p->offset[0] = _mm512_mask_add_pd(p->offset[0], b.inside, p->offset[0], b.dx);
    p->offset[1] = _mm512_mask_add_pd(p->offset[1], b.inside, p->offset[1], b.dy);
    p->velocity[0] = _mm512_mask_add_pd(p->velocity[0], b.inside, p->velocity[0], vx);
    p->velocity[1] = _mm512_mask_add_pd(p->velocity[1], b.inside, p->velocity[1], vy);
    p->nearby[0] = _mm512_mask_add_pd(p->nearby[0], nearer, p->nearby[0], b.dx);
    p->nearby[1] = _mm512_mask_add_pd(p->nearby[1], nearer, p->nearby[1], b.dy);
}

/* Most runs fill one or two blocks, by chance. Always taking two spares the mispredicted branch. */
KERNEL static inline void sum_runs(const ts_view *view, ts_disc disc, ts_runs runs, double close,
                                   ts_sums *sums)
{
    partial p = {0};
    do {
        uint32_t slot = runs.starts[0];
        uint32_t end = runs.starts[runs.columns];
        do {
            unsigned wanted = lanes_wanted(&disc, slot, end);
            add_block(&p, view, &disc, slot, wanted, close);
            add_block(&p, view, &disc, (size_t)slot + TS_LANES, wanted >> TS_LANES, close);
        } while ((slot += 2 * TS_LANES) < end);
    } while (ts_next_run(&runs));

    __m512d total = add_pairs(
        add_pairs(add_lanes(p.offset[0], p.offset[1]), add_lanes(p.velocity[0], p.velocity[1])),
        add_pairs(add_lanes(p.nearby[0], p.nearby[1]), _mm512_setzero_pd()));
    _mm512_storeu_pd(sums, _mm512_maskz_expand_pd(0xDB, total)); /* x, y, 0, x, y, 0, x, y */
    sums->close_offset.z = 0;
    sums->count = p.count;
}

#include "world/viewer/sum_entries.h"

KERNEL static inline __m512i least_in_every_lane(__m512i keys)
{
    keys = _mm512_min_epu64(keys, _mm512_shuffle_i64x2(keys, keys, 0x4E));
    keys = _mm512_min_epu64(keys, _mm512_permutex_epi64(keys, 0x4E));
    return _mm512_min_epu64(keys, _mm512_shuffle_epi32(keys, _MM_PERM_BADC));
}

/* Each lane's own three lowest keys. */
typedef struct lowest_keys {
    __m512i first, second, third;
} lowest_keys;

KERNEL static inline void enter_stretch(lowest_keys *p, const ts_view *view, const ts_disc *disc,
                                        uint32_t first, uint32_t end)
{
    __m512i none = _mm512_set1_epi64(-1);
    __m512i high_bits = _mm512_slli_epi64(none, TS_KEY_SLOT_BITS);
    __m512i slots = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7) + first;
    size_t slot = first;
    for (uint64_t wanted = wanted_in(disc, first, end); wanted; wanted >>= TS_LANES) {
        block b = block_at(view, disc, slot, (unsigned)wanted);
        __m512i key =
            _mm512_mask_or_epi64(none, b.inside, _mm512_castpd_si512(b.square) & high_bits, slots);
        p->third = _mm512_min_epu64(p->third, _mm512_max_epu64(p->second, key));
        p->second = _mm512_min_epu64(p->second, _mm512_max_epu64(p->first, key));
        p->first = _mm512_min_epu64(p->first, key);
        slots += TS_LANES;
        slot += TS_LANES;
    }
}

KERNEL static void shortlist(const ts_view *restrict view, const ts_disc *restrict disc,
                             ts_kinds kinds, uint64_t keys[TS_SHORTLIST])
{
    __m512i none = _mm512_set1_epi64(-1);
    lowest_keys p = {none, none, none};
    for (; kinds; kinds &= kinds - 1) {
        ts_runs runs = ts_runs_under(view, __builtin_ctz(kinds), disc);
        do {
            uint32_t end = runs.starts[runs.columns];
            for (uint32_t first = runs.starts[0]; first < end; first += STRETCH)
                enter_stretch(&p, view, disc, first, end);
        } while (ts_next_run(&runs));
    }

#pragma GCC unroll 3
    for (int place = 0; place < TS_SHORTLIST; place++) {
        __m512i least = least_in_every_lane(p.first);
        __mmask8 taken = _mm512_cmpeq_epu64_mask(p.first, least);
        keys[place] = (uint64_t)least[0];
        p.first = _mm512_mask_mov_epi64(p.first, taken, p.second);
        p.second = _mm512_mask_mov_epi64(p.second, taken, p.third);
    }
}

const ts_kernels *ts_avx512_kernels(void)
{
    static const ts_kernels kernels = {"avx512", collect,   sum,
                                       sum_all,  shortlist, ts_avx2_shortlist_all};
    bool supported = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                     __builtin_cpu_supports("avx512dq");
    return supported ? &kernels : NULL;
}
#else
const ts_kernels *ts_avx512_kernels(void)
{
    return NULL;
}
#endif
