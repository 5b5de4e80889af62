/*
 * A cellular walker, after Gipps and Marksjö, Math. Comput. Simul. 27, 95 (1985).
 *
 * It takes the best of nine squares, by progress less the repulsion of other walkers. The squares
 * are the engine's spots, so the tile lets only one walker into each. A step is made at once and
 * then takes its length over the speed, during which the square behind stays closed.
 */
#include "route.h"

/* Those who come the other way repel this many times as much, and from farther. */
#define ONCOMING 2.0

typedef struct surroundings {
    ts_neighbours near;
    ts_vec heading;
    size_t node;
} surroundings;

static bool same_square(ts_vec a, ts_vec b, double side)
{
    return fabs(a.x - b.x) < side / 2 && fabs(a.y - b.y) < side / 2;
}

/* The repulsion at the end of `move`: INFINITY if someone is there, or is still leaving. */
static double repulsion_after(const ts_context *context, const surroundings *around, ts_vec move)
{
    double side = context->layout->spot;
    bool stays = move.x == 0 && move.y == 0;
    double sum = 0;
    for (int i = 0; i < around->near.count; i++) {
        const ts_neighbour *other = &around->near.at[i];
        ts_vec left = ts_add_scaled(other->offset, ts_unit(other->velocity), -side);
        if (!stays && (same_square(other->offset, move, side) || same_square(left, move, side)))
            return INFINITY;
        ts_vec apart = ts_scale(ts_sub(other->offset, move), 1 / side);
        double square = fmax(ts_dot(apart, apart), 1);
        bool oncoming =
            ts_dot(other->velocity, around->heading) < 0 && ts_dot(apart, around->heading) > 0;
        sum += oncoming ? ONCOMING / square : 1 / (square * square);
    }
    return sum;
}

/* The gain for each metre of a step, from -1 to 1; -INFINITY if a wall is in the way. */
static double progress_of(const ts_context *context, const ts_agent *self,
                          const surroundings *around, int across, int down)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    const uint8_t *gap = &floor->gap[around->node];
    ptrdiff_t rows = (ptrdiff_t)down * floor->columns;
    if (gap[across] == 0 || gap[rows] == 0 || gap[rows + across] == 0)
        return -INFINITY;
    if (across == 0 && down == 0)
        return 0;

    ts_vec step = {across, down, 0};
    const float *distance = &crowd_route(context, self)[around->node];
    if (p->goal == GOAL_CIRCLE && *distance <= floor->size)
        return ts_dot(around->heading, ts_unit(step));
    return fmax(-1,
                fmin((*distance - distance[rows + across]) / (floor->size * ts_length(step)), 1));
}

static ts_vec best_move(ts_context *context, const ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    surroundings around = {ts_near(context, (ts_query){.radius = SIGHT}), heading,
                           crowd_node_at(floor, self->position)};
    /* One who was put down by hand is not yet in the middle of its square. */
    ts_vec to_middle = ts_sub(crowd_node_centre(floor, around.node), self->position);
    double shyness = p->cell_repulsion * (1 - self->field[SQUEEZE]);

    ts_vec best = {0, 0, 0};
    double best_score = -INFINITY;
    for (int square = 0; square < 9; square++) {
        int across = square % 3 - 1;
        int down = square / 3 - 1;
        ts_vec move = {0, 0, 0};
        if (across != 0 || down != 0)
            move = ts_add_scaled(to_middle, (ts_vec){across, down, 0}, floor->size);
        double repulsion = repulsion_after(context, &around, move);
        if (repulsion == INFINITY)
            continue;
        double score = progress_of(context, self, &around, across, down) - shyness * repulsion +
                       p->noise * ts_random(context);
        if (score > best_score) {
            best_score = score;
            best = move;
        }
    }
    return best;
}

ts_vec crowd_cellular_step(ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_params *p = context->params;
    double node = (double)crowd_node_at(context->prepared, self->position);
    if (self->action != WAITING && self->field[STEPPED_FROM] == node) {
        /* Someone else won the square. */
        self->action = WAITING;
        self->velocity = (ts_vec){0, 0, 0};
    }
    self->field[STEP_TIME] -= p->tick_seconds;
    if (self->field[STEP_TIME] > 0)
        return (ts_vec){0, 0, 0};

    ts_vec move = best_move(context, self, heading);
    double length = ts_length(move);
    self->action = length > 0 ? WALKING : WAITING;
    self->velocity = ts_with_length(move, self->field[TOP_SPEED]);
    self->field[STEPPED_FROM] = node;
    self->field[STEP_TIME] = fmax(self->field[STEP_TIME], -p->tick_seconds) +
                             fmax(length, context->layout->spot) / self->field[TOP_SPEED];
    return move;
}
