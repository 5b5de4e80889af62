/*
 * Mutual collisions: when one agent finds that it touches another, both contract and step apart.
 *
 * An agent moves only itself, so the finder steps straight away, and the other answers on its own
 * turn. It needs no message: a body at its least radius that flies exactly along the line between
 * the two can only have recoiled from it.
 */
#include "pursuit.h"

/* The sine of an angle that is only rounding. */
#define STRAIGHT 1e-9

static bool points_along(ts_vec velocity, ts_vec way)
{
    double along = ts_dot(velocity, way);
    return along > 0 && fabs(ts_cross(velocity, way).z) < STRAIGHT * along;
}

static bool recoils_from_other(const pursuit_params *p, const ts_agent *self,
                               const ts_neighbour *other)
{
    return self->field[RADIUS] == p->body.min_radius &&
           points_along(self->velocity, ts_scale(other->offset, -1));
}

static bool recoils_from_self(const ts_context *context, const ts_neighbour *other)
{
    const pursuit_params *p = context->params;
    return ts_field_of(context, other, RADIUS) == p->body.min_radius &&
           points_along(other->velocity, other->offset);
}

bool pursuit_collided(const ts_context *context, const ts_agent *self, const ts_neighbour *other)
{
    return recoils_from_other(context->params, self, other) || recoils_from_self(context, other);
}

bool pursuit_answer_recoil(ts_context *context, ts_agent *self, ts_neighbours near, double speed)
{
    const pursuit_params *p = context->params;
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        if (!recoils_from_self(context, other) || recoils_from_other(p, self, other))
            continue;
        self->velocity = ts_with_length(other->offset, -speed);
        self->field[RADIUS] = p->body.min_radius;
        /* One who had already moved steps a tick late, in place of its tick at rest. */
        if (other->id > self->id && self->field[TICKS_TO_STAND] == 0)
            self->field[RADIUS] = ts_contractile_grown(&p->body, p->body.min_radius);
        return true;
    }
    return false;
}
