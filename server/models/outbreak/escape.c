/* A row of cells is one word, so a front moves on by shifts and masks. */
#include "escape.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_THREATS = 4,
    CENTRE = MOST_ESCAPE_STEPS + 1, /* the human's column and row in the window */
    SIDE = 2 * CENTRE + 1,
};

/* Bit `column` of word `row`, in a window on the map. Its first and last rows stay empty. */
typedef uint64_t cell_set[SIDE + 3];

/* A front moves on by two rows at a time, from an even one. The set has room to read one more pair.
 */
typedef uint64_t two_rows __attribute__((vector_size(16)));

static two_rows rows_at(const cell_set set, int row)
{
    two_rows rows;
    memcpy(&rows, set + row, sizeof rows);
    return rows;
}

static void put_rows(cell_set set, int row, two_rows rows)
{
    memcpy(set + row, &rows, sizeof rows);
}

typedef struct cell {
    int column, row;
} cell;

/* ---- The map as bits ---- */

/* The free cells, with a margin of CENTRE so that every window lies inside. */
typedef struct free_cells {
    size_t stride; /* words a row */
    uint64_t words[];
} free_cells;

void *outbreak_prepare_escapes(ts_context *context, ts_error *error)
{
    const ts_layout *layout = context->layout;
    int columns = (int)ceil(layout->width / layout->cell);
    int rows = (int)ceil(layout->height / layout->cell);
    size_t stride = (size_t)columns / 64 + 2;
    free_cells *map = calloc(1, sizeof *map + stride * (size_t)(rows + SIDE) * sizeof(uint64_t));
    if (!map) {
        ts_fail(error, TS_FAILED, "out of memory for the map of escape routes");
        return NULL;
    }

    map->stride = stride;
    for (int row = 0; row < rows; row++) {
        uint64_t *words = map->words + (size_t)(row + CENTRE) * stride;
        for (int column = 0, bit = CENTRE; column < columns; column++, bit++)
            words[bit / 64] |= (uint64_t)!ts_wall_at(context, column, row) << (bit % 64);
    }
    return map;
}

/* One row of the window around a cell of the map. */
static uint64_t window_row(const free_cells *map, cell around, int row)
{
    const uint64_t *words = map->words + (size_t)(around.row + row) * map->stride;
    int word = around.column / 64;
    int shift = around.column % 64;
    return words[word] >> shift | words[word + 1] << 1 << (63 - shift);
}

/* ---- The race ---- */

typedef struct race {
    cell start; /* on the map */
    int steps;
    cell_set unclaimed;
    cell_set human[MOST_ESCAPE_STEPS + 1]; /* its front after each step, set where it can matter */
    cell_set zombies;
    int first_row, last_row; /* between which the zombies are */
} race;

static bool holds(const cell_set set, cell c)
{
    return set[c.row] >> c.column & 1;
}

static void take(race *r, cell_set front, cell c)
{
    front[c.row] |= r->unclaimed[c.row] & (uint64_t)1 << c.column;
    r->unclaimed[c.row] &= ~front[c.row];
}

static cell cell_at(const ts_context *context, ts_vec at)
{
    return (cell){(int)(at.x / context->layout->cell), (int)(at.y / context->layout->cell)};
}

static void line_up(race *r, const ts_context *context, ts_vec from, const ts_neighbour *threats,
                    int threat_count)
{
    memset(r->unclaimed, 0, sizeof r->unclaimed);
    memset(r->zombies, 0, sizeof r->zombies);
    put_rows(r->human[0], CENTRE & ~1, (two_rows){0});
    r->first_row = CENTRE + r->steps;
    r->last_row = CENTRE - r->steps;
    for (int row = CENTRE - r->steps; row <= CENTRE + r->steps; row++)
        r->unclaimed[row] = window_row(context->prepared, r->start, row);

    take(r, r->human[0], (cell){CENTRE, CENTRE});
    for (int i = 0; i < threat_count; i++) {
        cell at = cell_at(context, ts_add(from, threats[i].offset));
        cell apart = {at.column - r->start.column, at.row - r->start.row};
        if (abs(apart.column) > r->steps || abs(apart.row) > r->steps)
            continue;
        int row = CENTRE + apart.row;
        take(r, r->zombies, (cell){CENTRE + apart.column, row});
        r->first_row = row < r->first_row ? row : r->first_row;
        r->last_row = row > r->last_row ? row : r->last_row;
    }
}

/* Moves a front on by one cell, into the pairs that hold these rows. `next` may be `front`. False
 * if it had nowhere to go. */
static inline bool spread(race *r, const cell_set front, cell_set next, int first, int last)
{
    two_rows any = {0};
    two_rows here = rows_at(front, first & ~1);
    two_rows above = {0, here[0]};
    for (int row = first & ~1; row <= last; row += 2) {
        two_rows further = rows_at(front, row + 2);
        two_rows below = {here[1], further[0]};
        two_rows unclaimed = rows_at(r->unclaimed, row);
        two_rows taken = (here << 1 | here >> 1 | above | below) & unclaimed;
        put_rows(r->unclaimed, row, unclaimed ^ taken);
        put_rows(next, row, taken);
        any |= taken;
        above = below;
        here = further;
    }
    return any[0] | any[1];
}

/* How many steps the human can keep running. The zombies' head start stands for their reach. */
static int run(race *r, double zombie_pace)
{
    double zombie_steps = 1;
    for (int step = 0; step < r->steps; step++) {
        if (zombie_steps >= 1) {
            r->first_row -= r->first_row > CENTRE - r->steps;
            r->last_row += r->last_row < CENTRE + r->steps;
            spread(r, r->zombies, r->zombies, r->first_row, r->last_row);
            zombie_steps--;
        }
        zombie_steps += zombie_pace;
        uint64_t *front = r->human[step];
        put_rows(front, ((CENTRE - step) & ~1) - 2, (two_rows){0});
        put_rows(front, ((CENTRE + step) & ~1) + 2, (two_rows){0});
        put_rows(front, ((CENTRE + step) & ~1) + 4, (two_rows){0});
        if (!spread(r, front, r->human[step + 1], CENTRE - step - 1, CENTRE + step + 1))
            return step;
    }
    return r->steps;
}

/* ---- Choosing the route ---- */

typedef struct choice {
    cell end;
    int steps;
    double score;
} choice;

/* Tries the cells of one front. A way out should lead straight away from the danger, and a last
 * refuge should lie far from it. `danger` is an offset in cells. */
static void consider(const race *r, int steps, ts_vec danger, choice *best)
{
    for (int row = CENTRE - steps; row <= CENTRE + steps; row++)
        for (uint64_t left = r->human[steps][row]; left; left &= left - 1) {
            int column = __builtin_ctzll(left);
            ts_vec end = {column - CENTRE, row - CENTRE, 0};
            ts_vec apart = ts_sub(end, danger);
            double away = -ts_dot(end, danger);
            double score =
                steps == r->steps ? away * fabs(away) / ts_dot(end, end) : ts_dot(apart, apart);
            if (score > best->score)
                *best = (choice){{column, row}, steps, score};
        }
}

/* A neighbour in the front before, preferring the straight way back to the centre. */
static cell step_back(const cell_set before, cell c)
{
    int across = c.column > CENTRE ? -1 : 1;
    int down = c.row > CENTRE ? -1 : 1;
    const cell ways[4] = {{c.column + across, c.row},
                          {c.column, c.row + down},
                          {c.column - across, c.row},
                          {c.column, c.row - down}};
    int first = abs(c.row - CENTRE) > abs(c.column - CENTRE);
    int i = 0;
    while (i < 3 && !holds(before, ways[i ^ first]))
        i++;
    return ways[i ^ first];
}

static ts_route trace_back(const race *r, choice chosen, double cell_size, ts_vec *points)
{
    cell c = chosen.end;
    for (int step = chosen.steps; step >= 0; step--) {
        ts_vec on_map = {r->start.column + c.column - CENTRE + 0.5,
                         r->start.row + c.row - CENTRE + 0.5, 0};
        points[step] = ts_scale(on_map, cell_size);
        if (step > 0)
            c = step_back(r->human[step - 1], c);
    }
    return (ts_route){points, chosen.steps + 1, chosen.steps * cell_size};
}

ts_route outbreak_find_escape(ts_context *context, ts_vec from, double speed,
                              ts_vec points[MOST_ESCAPE_STEPS + 1])
{
    const outbreak_params *p = context->params;
    double cell_size = context->layout->cell;
    ts_neighbour threats[MOST_THREATS];
    ts_query zombies = {.radius = p->human_sight, .kinds = TS_KIND(ZOMBIE)};
    int threat_count = ts_nearest(context, zombies, MOST_THREATS, threats);
    if (threat_count == 0)
        return (ts_route){0};

    race r;
    r.start = cell_at(context, from);
    r.steps = (int)fmin(ceil(p->foresight / cell_size), MOST_ESCAPE_STEPS);
    line_up(&r, context, from, threats, threat_count);
    /* Against faster zombies every route is lost, and the best bet is to plan as their equal. */
    int steps = run(&r, speed > p->zombie_speed ? p->zombie_speed / speed : 1);

    choice best = {{CENTRE, CENTRE}, 0, -INFINITY};
    for (int step = steps == r.steps ? steps : 0; step <= steps; step++)
        consider(&r, step, ts_scale(threats[0].offset, 1 / cell_size), &best);
    return trace_back(&r, best, cell_size, points);
}
