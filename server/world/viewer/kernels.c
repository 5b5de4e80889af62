/* The portable kernels, which define the results, and the choice among the sets. */
#include "world/viewer/kernels.h"

static uint32_t collect(const ts_view *view, const ts_disc *disc, int kind, uint32_t count)
{
    const double *x = view->column[TS_X];
    const double *y = view->column[TS_Y];
    ts_runs runs = ts_runs_under(view, kind, disc);
    do {
        for (uint32_t slot = runs.starts[0], end = runs.starts[runs.columns]; slot < end; slot++) {
            double dx = x[slot] - disc->x;
            double dy = y[slot] - disc->y;
            double square = dx * dx + dy * dy;
            view->hits[count] = slot;
            view->hit_squares[count] = square;
            count += (square <= disc->radius * disc->radius) & (slot != disc->self);
        }
    } while (ts_next_run(&runs));
    return count;
}

static double add_lanes(const double lane[TS_LANES])
{
    return ((lane[0] + lane[1]) + (lane[2] + lane[3])) +
           ((lane[4] + lane[5]) + (lane[6] + lane[7]));
}

static ts_sums sum_one(const ts_view *view, const ts_disc *disc, int kind, double close)
{
    double lanes[6][TS_LANES] = {0};
    int count = 0;
    ts_runs runs = ts_runs_under(view, kind, disc);
    do {
        for (uint32_t slot = runs.starts[0]; slot < runs.starts[runs.columns]; slot++) {
            double dx = view->column[TS_X][slot] - disc->x;
            double dy = view->column[TS_Y][slot] - disc->y;
            double square = dx * dx + dy * dy;
            if (square > disc->radius * disc->radius || slot == disc->self)
                continue;
            uint32_t lane = (slot - runs.starts[0]) % TS_LANES;
            count++;
            lanes[0][lane] += dx;
            lanes[1][lane] += dy;
            lanes[2][lane] += view->column[TS_VX][slot];
            lanes[3][lane] += view->column[TS_VY][slot];
            if (square < close * close) {
                lanes[4][lane] += dx;
                lanes[5][lane] += dy;
            }
        }
    } while (ts_next_run(&runs));
    return (ts_sums){
        .offset = {add_lanes(lanes[0]), add_lanes(lanes[1]), 0},
        .velocity = {add_lanes(lanes[2]), add_lanes(lanes[3]), 0},
        .close_offset = {add_lanes(lanes[4]), add_lanes(lanes[5]), 0},
        .count = count,
    };
}

static void sum(const ts_view *view, const ts_disc *discs, uint32_t count, int kind, double close,
                ts_sums *sums)
{
    for (uint32_t i = 0; i < count; i++)
        sums[i] = sum_one(view, &discs[i], kind, close);
}

static const ts_kernels portable = {"portable", collect, sum, NULL};

const ts_kernels *ts_kernels_at(int index)
{
    const ts_kernels *sets[] = {ts_avx512_kernels(), ts_avx2_kernels(), &portable};
    for (int i = 0; i < TS_COUNT(sets); i++)
        if (sets[i] && index-- == 0)
            return sets[i];
    return NULL;
}
