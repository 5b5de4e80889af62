/*
 * The innermost loops of a query, once for each instruction set.
 *
 * Every set gives the same bits. Each computes a squared distance as dx * dx + dy * dy, and adds
 * into TS_LANES partial sums: the i-th slot of a run goes to lane i % TS_LANES. The lanes are then
 * added as ((0 + 1) + (2 + 3)) + ((4 + 5) + (6 + 7)).
 */
#ifndef TS_WORLD_VIEWER_KERNELS_H
#define TS_WORLD_VIEWER_KERNELS_H

#include "world/viewer/view.h"

/* The most agents that are dealt with in one go. */
enum {
    TS_BATCH = 64
};

typedef struct ts_disc {
    double x, y, radius;
    uint32_t self; /* the slot to leave out */
} ts_disc;

static inline double ts_square_to(const ts_view *view, const ts_disc *disc, uint32_t slot)
{
    double dx = view->column[TS_X][slot] - disc->x;
    double dy = view->column[TS_Y][slot] - disc->y;
    return dx * dx + dy * dy;
}

/* The block of one kind's cells that covers a disc. Each of its rows is one run of slots. */
typedef struct ts_runs {
    const uint32_t *starts; /* at the first cell of the current row */
    const uint32_t *last;   /* the same in the last row */
    ptrdiff_t columns, stride;
} ts_runs;

static inline ts_runs ts_runs_under(const ts_view *view, int kind, const ts_disc *disc)
{
    const ts_cells *cells = &view->cells[kind];
    if (!(view->divided & TS_KIND(kind)))
        return (ts_runs){cells->starts, cells->starts, 1, 1};

    double reach = disc->radius + view->slack;
    ts_two_values centre = {disc->x, disc->y};
    ts_two_numbers first = ts_cell_at(cells, centre - reach);
    ts_two_numbers last = ts_cell_at(cells, centre + reach);
    ptrdiff_t stride = cells->columns;
    const uint32_t *column = cells->starts + first[0];
    return (ts_runs){column + first[1] * stride, column + last[1] * stride, last[0] - first[0] + 1,
                     stride};
}

static inline bool ts_next_run(ts_runs *runs)
{
    if (runs->starts == runs->last)
        return false;
    runs->starts += runs->stride;
    return true;
}

/* A key is the bits of a squared distance, with a slot in place of the lowest. */
enum {
    TS_SHORTLIST = 3,
    TS_KEY_SLOT_BITS = 24
};

/* A batch of agents, as columns. The last block is filled up with anything. */
typedef struct ts_askers {
    uint32_t count;
    double x[TS_BATCH], y[TS_BATCH];
    int64_t slot[TS_BATCH];
} ts_askers;

typedef struct ts_shortlists {
    uint64_t keys[TS_SHORTLIST][TS_BATCH];
} ts_shortlists;

typedef struct ts_kernels {
    const char *name;

    /* Appends one kind's slots within the disc to the view's hits, from `count` on, with their
     * squared distances in x and y. Returns the new count. */
    uint32_t (*collect)(const ts_view *view, const ts_disc *disc, int kind, uint32_t count);

    /* The sums over the same slots, in x and y. The disc comes in pieces, and so in registers. */
    ts_sums (*sum)(const ts_view *view, double x, double y, double radius, uint32_t self, int kind,
                   double close);

    /* The same for each of several askers. */
    void (*sum_all)(const ts_view *view, const ts_askers *askers, double radius, int kind,
                    double close, ts_sums *sums);

    /* The lowest keys of these kinds' slots within the disc, in order. Where there are too few,
     * keys from beyond the disc may follow, and then keys of infinity or above. */
    void (*shortlist)(const ts_view *view, const ts_disc *disc, ts_kinds kinds,
                      uint64_t keys[TS_SHORTLIST]);

    /* The same for each of several askers, among the view's first `hit_count` hits. */
    void (*shortlist_all)(const ts_view *view, const ts_askers *askers, uint32_t hit_count,
                          ts_shortlists *lists);
} ts_kernels;

/* The sets that this CPU can run, fastest first. The last is portable C; past it, NULL. */
const ts_kernels *ts_kernels_at(int index);

/* NULL where the CPU lacks the instructions. */
const ts_kernels *ts_avx512_kernels(void);
const ts_kernels *ts_avx2_kernels(void);

/* The batches that it serves are too small to gain from AVX-512, so that set borrows it. */
void ts_avx2_shortlist_all(const ts_view *view, const ts_askers *askers, uint32_t hit_count,
                           ts_shortlists *lists);

#endif
