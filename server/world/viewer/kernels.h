/*
 * The innermost loops of a query, once for each instruction set.
 *
 * Every set gives the same bits. Each computes a squared distance as dx * dx + dy * dy, and adds
 * into TS_LANES partial sums: the i-th slot of a run goes to lane i % TS_LANES. The lanes are then
 * added as ((0 + 1) + (2 + 3)) + ((4 + 5) + (6 + 7)).
 */
#ifndef TS_WORLD_VIEWER_KERNELS_H
#define TS_WORLD_VIEWER_KERNELS_H

#include "space/map.h"
#include "world/viewer/view.h"

#ifdef __x86_64__
#include <emmintrin.h>
#endif

/* The most agents that are dealt with in one go. */
enum {
    TS_BATCH = 64
};

typedef struct ts_disc {
    double x, y, radius;
    uint32_t self; /* the slot to leave out */
} ts_disc;

/* The block of one kind's cells that covers a disc. Each of its rows is one run of slots. */
typedef struct ts_runs {
    const uint32_t *starts; /* at the first cell of the current row */
    const uint32_t *last;   /* the same in the last row */
    ptrdiff_t columns, stride;
} ts_runs;

static inline ts_runs ts_runs_under(const ts_view *view, int kind, const ts_disc *disc)
{
    const ts_cells *cells = &view->cells[kind];
    if (cells->spacing == INFINITY)
        return (ts_runs){cells->starts, cells->starts, 1, 1};

    double reach = disc->radius + view->slack;
#ifdef __x86_64__
    /* ts_cell_of on both axes at once. */
    __m128d centre = {disc->x, disc->y};
    __m128d corner = _mm_loadu_pd(cells->corner);
    __m128d per_unit = _mm_loadu_pd(cells->per_unit);
    __m128d last = _mm_loadu_pd(cells->last);
    __m128d low = _mm_max_pd((centre - reach - corner) * per_unit, _mm_setzero_pd());
    __m128d high = _mm_max_pd((centre + reach - corner) * per_unit, _mm_setzero_pd());
    int64_t first = _mm_cvtsi128_si64(_mm_cvttpd_epi32(_mm_min_pd(low, last)));
    int64_t final = _mm_cvtsi128_si64(_mm_cvttpd_epi32(_mm_min_pd(high, last)));
    ptrdiff_t left = (int32_t)first;
    ptrdiff_t top = first >> 32;
    ptrdiff_t right = (int32_t) final;
    ptrdiff_t bottom = final >> 32;
#else
    ptrdiff_t left = ts_cell_of(cells, 0, disc->x - reach);
    ptrdiff_t top = ts_cell_of(cells, 1, disc->y - reach);
    ptrdiff_t right = ts_cell_of(cells, 0, disc->x + reach);
    ptrdiff_t bottom = ts_cell_of(cells, 1, disc->y + reach);
#endif
    const uint32_t *column = cells->starts + left;
    return (ts_runs){column + top * cells->columns, column + bottom * cells->columns,
                     right - left + 1, cells->columns};
}

static inline bool ts_next_run(ts_runs *runs)
{
    if (runs->starts == runs->last)
        return false;
    runs->starts += runs->stride;
    return true;
}

/* A bit for each of two blocks of slots from `first` on that is in the run and not left out. */
static inline unsigned ts_lanes_wanted(const ts_disc *disc, uint32_t first, uint32_t end)
{
    const uint32_t most = 2 * TS_LANES;
    uint32_t left = end - first < most ? end - first : most;
    uint32_t self = disc->self - first < most ? disc->self - first : most;
    return ((1U << left) - 1) & ~(1U << self);
}

/* A key is the bits of a squared distance, with a slot in place of the lowest. */
enum {
    TS_SHORTLIST = 3,
    TS_KEY_SLOT_BITS = 24
};
#define TS_NO_KEY UINT64_MAX

typedef struct ts_kernels {
    const char *name;

    /* Appends one kind's slots within the disc to the view's hits, from `count` on, with their
     * squared distances in x and y. Returns the new count. */
    uint32_t (*collect)(const ts_view *view, const ts_disc *disc, int kind, uint32_t count);

    /* The sums over the same slots, in x and y, for up to TS_BATCH discs. */
    void (*sum)(const ts_view *view, const ts_disc *discs, uint32_t count, int kind, double close,
                ts_sums *sums);

    /* The lowest keys of these kinds' slots within the disc, in order; TS_NO_KEY where there are no
     * more. It only spares ts_nearest some work, so a set may leave it NULL. */
    void (*shortlist)(const ts_view *view, const ts_disc *disc, ts_kinds kinds,
                      uint64_t keys[TS_SHORTLIST]);
} ts_kernels;

/* The sets that this CPU can run, fastest first. The last is portable C; past it, NULL. */
const ts_kernels *ts_kernels_at(int index);

/* NULL where the CPU lacks the instructions. */
const ts_kernels *ts_avx512_kernels(void);
const ts_kernels *ts_avx2_kernels(void);

#endif
