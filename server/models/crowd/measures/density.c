/*
 * The density on a square is the people in sight within RADIUS of it, over the floor in sight, both
 * weighted by nearness. So a queue along a wall or in a corridor is as dense as it feels, and none
 * shows through a wall.
 */
#include "models/crowd/measures/density.h"

#include "models/crowd/board.h"
#include "models/crowd/floor/stairs.h"
#include "models/crowd/measures/rooms.h"

#include <string.h>
#include <tileswarm/cancel.h>

#define RADIUS_SEEN 1.0
#define OPEN_FLOOR (TS_PI * RADIUS_SEEN * RADIUS_SEEN / 2) /* weighted, with no wall in sight */
#define LEAST_FLOOR 0.5 /* so that one person in a nook is no crush */
#define SAMPLE_STEP 0.125
#define LEAST_JAM 0.5F /* the weight of those held up, below which there is no jam */
#define PERIOD 1.0     /* s */

enum {
    SQUARES_A_WALKER = 64 /* with more, it is quicker to visit those about each walker */
};

static double weight_between(ts_vec a, ts_vec b, double radius)
{
    return 1 - ts_dot(ts_sub(a, b), ts_sub(a, b)) / (radius * radius);
}

static double floor_in_sight(const ts_context *context, const crowd_floor *floor, ts_vec from)
{
    if (crowd_clearance(floor, from) >= RADIUS_SEEN)
        return OPEN_FLOOR;
    int steps = (int)round(RADIUS_SEEN / SAMPLE_STEP);
    double seen = 0;
    double all = 0;
    for (int down = -steps; down < steps; down++) {
        for (int across = -steps; across < steps; across++) {
            ts_vec at = ts_add_scaled(from, (ts_vec){across + 0.5, down + 0.5, 0}, SAMPLE_STEP);
            double weight = fmax(weight_between(from, at, RADIUS_SEEN), 0);
            all += weight;
            seen += weight > 0 && ts_line_clear(context, from, at) ? weight : 0;
        }
    }
    return fmax(OPEN_FLOOR * seen / all, LEAST_FLOOR);
}

static ts_vec middle_of(const crowd_floor *floor, int column, int row)
{
    return ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, floor->square_side);
}

void crowd_survey_squares(ts_context *context, crowd_floor *floor)
{
    float *seen = floor->square_floor;
    for (int row = 0; row < floor->square_rows && !ts_cancelled(context); row++) {
        for (int column = 0; column < floor->square_columns; column++, seen++) {
            ts_vec middle = middle_of(floor, column, row);
            bool open = middle.x < context->layout->width && middle.y < context->layout->height &&
                        ts_line_clear(context, middle, middle);
            *seen = open ? (float)floor_in_sight(context, floor, middle) : 0;
        }
    }
}

static int square_near(const crowd_floor *floor, double coordinate, int count)
{
    return (int)crowd_clamp(coordinate / floor->square_side, 0, count - 1);
}

static crowd_box box_about(const crowd_floor *floor, ts_vec at, double radius)
{
    return (crowd_box){square_near(floor, at.x - radius, floor->square_columns),
                       square_near(floor, at.y - radius, floor->square_rows),
                       square_near(floor, at.x + radius, floor->square_columns) + 1,
                       square_near(floor, at.y + radius, floor->square_rows) + 1};
}

/* On storeys a walker may be felt on other sheets too. */
static bool is_sparse(const crowd_floor *floor, const ts_agents *all)
{
    return !floor->stairs && all->count * SQUARES_A_WALKER < crowd_square_count(floor);
}

size_t crowd_box_count(const crowd_floor *floor, const ts_agents *all)
{
    return is_sparse(floor, all) ? all->count : 1;
}

crowd_box crowd_box_at(const crowd_floor *floor, const ts_agents *all, size_t index, double radius)
{
    return is_sparse(floor, all)
               ? box_about(floor, (ts_vec){all->x[index], all->y[index], 0}, radius)
               : (crowd_box){0, 0, floor->square_columns, floor->square_rows};
}

void crowd_clear_presence(const crowd_floor *floor, const ts_agents *all, double radius,
                          crowd_presence *sums)
{
    for (size_t i = 0; i < crowd_box_count(floor, all); i++) {
        crowd_box box = crowd_box_at(floor, all, i, radius);
        for (int row = box.top; row < box.bottom; row++)
            memset(&sums[crowd_square_in(floor, box.left, row)], 0,
                   (size_t)(box.right - box.left) * sizeof *sums);
    }
}

static void add_on_sheet(const ts_context *context, crowd_presence *sums, ts_vec at, double radius,
                         float value)
{
    const crowd_floor *floor = context->prepared;
    double open = crowd_clearance(floor, at);
    crowd_box box = box_about(floor, at, radius);
    for (int y = box.top; y < box.bottom; y++) {
        for (int x = box.left; x < box.right; x++) {
            size_t square = crowd_square_in(floor, x, y);
            ts_vec middle = middle_of(floor, x, y);
            float weight = (float)weight_between(at, middle, radius);
            if (weight <= 0 || floor->square_floor[square] == 0 ||
                (open < radius && !ts_line_clear(context, at, middle)))
                continue;
            sums[square].weight += weight;
            sums[square].value += weight * value;
        }
    }
}

/* One who is near a seam is felt on both sides of it. */
double crowd_felt_density(const crowd_floor *floor, const ts_agent *self)
{
    int x = square_near(floor, self->position.x, floor->square_columns);
    int y = square_near(floor, self->position.y, floor->square_rows);
    double seen = floor->square_floor[(size_t)y * (size_t)floor->square_columns + (size_t)x];
    return self->field[CROWDING] / fmax(seen / OPEN_FLOOR, 0.5);
}

void crowd_add_presence(const ts_context *context, crowd_presence *sums, ts_vec at, double radius,
                        float value)
{
    const crowd_floor *floor = context->prepared;
    at = floor->stairs ? ts_footing_at(context, at).at : at;
    add_on_sheet(context, sums, at, radius, value);
    crowd_copies copies = crowd_copies_of(floor, crowd_node_at(floor, at));
    for (const crowd_copy *copy = copies.first; copy != copies.end; copy++)
        add_on_sheet(context, sums, crowd_onto_copy(floor, copy, at), radius, value);
}

/* Takes the presence out of a box's squares, and into their records. */
static void record_box(ts_context *context, crowd_box box, crowd_presence *people, double seconds)
{
    const crowd_floor *floor = context->prepared;
    crowd_board *board = ts_blackboard_edit(context);
    crowd_square *squares = crowd_board_squares(floor, board);
    float *jams = floor->has_ledger ? crowd_ledger_jams(floor, crowd_ledger_edit(context)) : NULL;
    for (int row = box.top; row < box.bottom; row++) {
        size_t end = crowd_square_in(floor, box.right, row);
        for (size_t i = crowd_square_in(floor, box.left, row); i < end; i++) {
            if (people[i].weight == 0)
                continue;
            if (jams && people[i].value >= LEAST_JAM && people[i].value > people[i].weight / 2)
                jams[i] += (float)seconds;
            float density = people[i].weight / floor->square_floor[i];
            squares[i].sum += density;
            squares[i].peak = fmaxf(squares[i].peak, density);
            board->peak_density = fmax(board->peak_density, density);
            people[i].weight = 0;
        }
    }
}

void crowd_record_density(ts_context *context, bool last_leaves)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    uint64_t period = crowd_ticks_in(p, PERIOD);
    if (context->tick % period != 0) {
        if (last_leaves && floor->has_ledger) {
            ts_agents all = ts_everyone(context, 0);
            crowd_record_rooms(context, &all, 0);
        }
        return;
    }
    size_t count = crowd_square_count(floor);
    ts_agents all = ts_everyone(context, 0);
    crowd_presence *people = ts_scratch(context, count * sizeof *people);
    crowd_board *board = ts_blackboard_edit(context);
    if (!people || !board)
        return;
    crowd_clear_presence(floor, &all, RADIUS_SEEN, people);
    for (size_t i = 0; i < all.count; i++)
        crowd_add_presence(context, people, (ts_vec){all.x[i], all.y[i], 0}, RADIUS_SEEN,
                           crowd_is_jammed(&all, i));
    double seconds = context->tick > 0 ? (double)period * p->tick_seconds : 0;
    if (floor->has_ledger)
        crowd_record_rooms(context, &all, seconds);
    for (size_t i = 0; i < crowd_box_count(floor, &all); i++)
        record_box(context, crowd_box_at(floor, &all, i, RADIUS_SEEN), people, seconds);
    board->density_samples++;
}

/* The record of the nearest square that is in sight of a place, or NULL. */
static const crowd_square *square_at(const ts_context *context, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    const crowd_board *board = ts_blackboard(context);
    const crowd_square *nearest = NULL;
    double most = -INFINITY;
    for (int corner = 0; board && corner < 4; corner++) {
        double half = floor->square_side / 2;
        int x = square_near(floor, at.x + (corner & 1 ? half : -half), floor->square_columns);
        int y = square_near(floor, at.y + (corner & 2 ? half : -half), floor->square_rows);
        size_t index = (size_t)y * (size_t)floor->square_columns + (size_t)x;
        ts_vec middle = middle_of(floor, x, y);
        if (floor->square_floor[index] > 0 && weight_between(at, middle, 1) > most &&
            ts_line_clear(context, at, middle)) {
            most = weight_between(at, middle, 1);
            nearest = &crowd_board_squares(floor, board)[index];
        }
    }
    return nearest;
}

double crowd_peak_density_at(ts_context *context, ts_vec at)
{
    const crowd_square *square = square_at(context, at);
    return square ? square->peak : NAN;
}

double crowd_mean_density_at(ts_context *context, ts_vec at)
{
    const crowd_board *board = ts_blackboard(context);
    const crowd_square *square = square_at(context, at);
    return square ? square->sum / board->density_samples : NAN;
}

double crowd_jam_time_at(ts_context *context, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    const crowd_square *square = square_at(context, at);
    if (!square || !floor->has_ledger)
        return NAN;
    ptrdiff_t index = square - crowd_board_squares(floor, ts_blackboard(context));
    return crowd_ledger_jams(floor, crowd_ledger_of(context))[index];
}
