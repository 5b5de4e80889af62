/* The time to the nearest exit through the crowd as it stands, |grad T| = 1 / V, by fast marching
 * (Sethian, 1996). */
#include "continuum.h"

/* Even a standing crowd is worth crossing in the end. */
#define LEAST_SPEED_SHARE 1e-3

enum {
    UNSEEN = -1,
    SETTLED = -2
};

/* The front is a binary heap of patches by time; `place` is a patch's index in it, or a state. */
typedef struct march {
    const ts_context *context;
    int columns, rows;
    const double *density;
    double *time;
    int *heap, *place;
    int count;
} march;

static void put(march *m, int at, int patch)
{
    m->heap[at] = patch;
    m->place[patch] = at;
}

static void lower(march *m, int patch, double time)
{
    int at = m->place[patch] == UNSEEN ? m->count++ : m->place[patch];
    m->time[patch] = time;
    for (; at > 0 && time < m->time[m->heap[(at - 1) / 2]]; at = (at - 1) / 2)
        put(m, at, m->heap[(at - 1) / 2]);
    put(m, at, patch);
}

static int settle_nearest(march *m)
{
    int nearest = m->heap[0];
    int last = m->heap[--m->count];
    int at = 0;
    for (int child = 1; child < m->count; at = child, child = 2 * at + 1) {
        child += child + 1 < m->count && m->time[m->heap[child + 1]] < m->time[m->heap[child]];
        if (m->time[last] <= m->time[m->heap[child]])
            break;
        put(m, at, m->heap[child]);
    }
    put(m, at, last);
    m->place[nearest] = SETTLED;
    return nearest;
}

static double settled_time(const march *m, int column, int row)
{
    if (column < 0 || row < 0 || column >= m->columns || row >= m->rows)
        return INFINITY;
    int patch = row * m->columns + column;
    return m->place[patch] == SETTLED ? m->time[patch] : INFINITY;
}

static void reach(march *m, int column, int row)
{
    const continuum_params *p = m->context->params;
    int patch = row * m->columns + column;
    if (ts_wall_at(m->context, column, row) || m->place[patch] == SETTLED)
        return;
    double speed = fmax(continuum_speed(p, m->density[patch]), LEAST_SPEED_SHARE * p->speed);
    double crossing = m->context->layout->patch / speed;
    double a = fmin(settled_time(m, column - 1, row), settled_time(m, column + 1, row));
    double b = fmin(settled_time(m, column, row - 1), settled_time(m, column, row + 1));
    double time = fabs(a - b) >= crossing
                      ? fmin(a, b) + crossing
                      : (a + b + sqrt(2 * crossing * crossing - (a - b) * (a - b))) / 2;
    if (m->place[patch] == UNSEEN || time < m->time[patch])
        lower(m, patch, time);
}

/* The fall towards the lower of two opposite neighbours, negative if that is the one before. */
static double fall(double here, double before, double after)
{
    return before < after ? -fmax(here - before, 0) : fmax(here - after, 0);
}

static ts_vec way_at(const march *m, int column, int row)
{
    double here = settled_time(m, column, row);
    if (here == INFINITY)
        return (ts_vec){0, 0, 0};
    return ts_unit((ts_vec){
        fall(here, settled_time(m, column - 1, row), settled_time(m, column + 1, row)),
        fall(here, settled_time(m, column, row - 1), settled_time(m, column, row + 1)), 0});
}

bool continuum_find_way(ts_context *context)
{
    march m = {
        .context = context, .columns = context->layout->columns, .rows = context->layout->rows};
    int count = m.columns * m.rows;
    m.density = ts_patch_values(context, DENSITY);
    m.time = ts_patch_values(context, TIME_TO_EXIT);
    double *way_x = ts_patch_values(context, WAY_X);
    double *way_y = ts_patch_values(context, WAY_Y);
    const double *is_exit = ts_patch_values(context, IS_EXIT);
    m.heap = ts_scratch(context, 2 * (size_t)count * sizeof(int));
    if (!m.density || !m.time || !way_x || !way_y || !is_exit || !m.heap)
        return false;

    m.place = m.heap + count;
    for (int patch = 0; patch < count; patch++) {
        m.place[patch] = UNSEEN;
        m.time[patch] = 0;
        if (is_exit[patch] != 0)
            lower(&m, patch, 0);
    }
    while (m.count > 0) {
        int patch = settle_nearest(&m);
        int column = patch % m.columns;
        int row = patch / m.columns;
        reach(&m, column - 1, row);
        reach(&m, column + 1, row);
        reach(&m, column, row - 1);
        reach(&m, column, row + 1);
    }
    for (int patch = 0; patch < count; patch++) {
        ts_vec way = way_at(&m, patch % m.columns, patch / m.columns);
        way_x[patch] = way.x;
        way_y[patch] = way.y;
    }
    return true;
}
