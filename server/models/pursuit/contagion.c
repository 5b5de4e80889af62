/* Biting, turning and being cured. */
#include "pursuit.h"

enum {
    BITE = 1
};
enum {
    BITE_LANDED,
    BITER_KILLED
};

static bool in_reach(const ts_context *context, const ts_agent *self, const ts_neighbour *human)
{
    const pursuit_params *p = context->params;
    if (p->collisions == COLLISIONS_MUTUAL)
        return pursuit_collided(context, self, human);
    return p->bite_reach == REACH_FULL ||
           human->distance < self->field[RADIUS] + ts_field_of(context, human, RADIUS);
}

static const ts_neighbour *nearest_in_reach(ts_context *context, const ts_agent *self)
{
    const pursuit_params *p = context->params;
    ts_neighbours near =
        ts_near(context, (ts_query){2 * p->body.max_radius, TS_KIND(HUMAN), false});
    const ts_neighbour *nearest = NULL;
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *human = &near.at[i];
        if (in_reach(context, self, human) && (!nearest || human->distance < nearest->distance))
            nearest = human;
    }
    return nearest;
}

ts_intent pursuit_bite(ts_context *context, ts_agent *self)
{
    bool busy = self->field[TICKS_TO_STAND] > 0;
    const ts_neighbour *human = busy ? NULL : nearest_in_reach(context, self);
    return human ? (ts_intent){.claim = {.type = BITE, .slot = human->slot}} : (ts_intent){0};
}

static void stop(const pursuit_params *p, ts_agent *agent, int action)
{
    agent->action = action;
    agent->velocity = (ts_vec){0, 0, 0};
    agent->field[TICKS_TO_STAND] = p->contagion_ticks;
    if (p->bite_contracts)
        agent->field[RADIUS] = p->body.min_radius;
}

double pursuit_rule(ts_context *context, ts_agent *target, ts_claim claim)
{
    (void)claim;
    const pursuit_params *p = context->params;
    if (p->kill_chance > 0 && ts_random(context) < p->kill_chance)
        return BITER_KILLED;
    target->kind = VICTIM;
    stop(p, target, BITTEN);
    ts_record_death(context);
    return BITE_LANDED;
}

void pursuit_settle(ts_context *context, ts_agent *self, int type, double result)
{
    (void)type;
    if (result == BITER_KILLED)
        ts_remove(context);
    else
        stop(context->params, self, BITING);
}

static void become(const pursuit_params *p, ts_agent *self, int kind)
{
    self->kind = kind;
    self->action = WAITING;
    self->velocity = (ts_vec){0, 0, 0};
    self->field[RADIUS] = p->body.min_radius;
}

bool pursuit_sits_out(ts_context *context, ts_agent *self)
{
    const pursuit_params *p = context->params;
    if (self->field[TICKS_TO_STAND] > 0) {
        if (--self->field[TICKS_TO_STAND] <= 0)
            become(p, self, self->field[IMMUNE] != 0 ? SURVIVOR : ZOMBIE);
        return true;
    }
    if (p->cure_chance > 0 && self->kind == ZOMBIE && ts_random(context) < p->cure_chance) {
        become(p, self, HUMAN);
        return true;
    }
    return false;
}
