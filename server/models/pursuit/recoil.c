/*
 * Mutual collisions: when one agent finds that it touches another, both contract and stop, and in
 * the next tick both step apart. Figure 4d of the paper shows these two ticks.
 *
 * An agent changes only itself. So the finder names the other in FOUND, and that one answers on its
 * own turn: in the same tick if it has yet to move, and otherwise in the next, with its step.
 */
#include "pursuit.h"

static bool was_found_by(const ts_context *context, const ts_agent *self, const ts_neighbour *other)
{
    return ts_field_of(context, other, FOUND) == self->id + 1.0;
}

bool pursuit_collided(const ts_context *context, const ts_agent *self, const ts_neighbour *other)
{
    return self->field[FOUND] == other->id + 1.0 || was_found_by(context, self, other);
}

void pursuit_stop_short(ts_context *context, ts_agent *self, ts_vec away)
{
    const pursuit_params *p = context->params;
    away = ts_dot(away, away) > 0 ? ts_unit(away) : ts_random_direction(context);
    self->velocity = (ts_vec){0, 0, 0};
    self->field[RADIUS] = p->body.min_radius;
    self->field[RECOIL_X] = away.x;
    self->field[RECOIL_Y] = away.y;
}

bool pursuit_take_step(const ts_context *context, ts_agent *self, double speed)
{
    const pursuit_params *p = context->params;
    double *field = self->field;
    if (field[RECOIL_X] == 0 && field[RECOIL_Y] == 0)
        return false;
    self->velocity = ts_scale((ts_vec){field[RECOIL_X], field[RECOIL_Y], 0}, speed);
    field[RECOIL_X] = field[RECOIL_Y] = field[FOUND] = 0;
    if (field[TICKS_TO_STAND] == 0)
        field[RADIUS] = ts_contractile_grown(&p->body, p->body.min_radius);
    return true;
}

bool pursuit_answer(ts_context *context, ts_agent *self, ts_neighbours near, double speed)
{
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++) {
        if (!was_found_by(context, self, other))
            continue;
        pursuit_stop_short(context, self, ts_scale(other->offset, -1));
        if (other->id > self->id)
            pursuit_take_step(context, self, speed);
        return true;
    }
    return false;
}
