/* One agent's turn: whose rule applies, and what walls do to a move. */
#include "family.h"
#include "models/common/steering.h"
#include "sound.h"

void outbreak_init(ts_context *context, ts_agent *self)
{
    outbreak_become(context->params, self, self->kind, WAITING);
    if (self->kind == HUMAN)
        outbreak_join_family(context->params, self);
}

/* A corpse rises, a sprout ripens and remains rot away, each when its time is up. */
static ts_intent lie_still(outbreak_turn *t)
{
    ts_agent *self = t->self;
    self->action = self->kind == CORPSE ? RISING : self->kind == SPROUT ? GROWING : ROTTING;
    if (--self->field[COUNTDOWN] > 0)
        return (ts_intent){0};

    if (self->kind == REMAINS)
        ts_remove(t->context);
    else
        outbreak_become(t->p, self, self->kind == CORPSE ? ZOMBIE : FOOD, WAITING);
    return (ts_intent){0};
}

/* A wall ends a whole move, so a human who touches one leaves out the part that goes into it. */
static ts_vec slide(const ts_context *context, ts_vec position, ts_vec move)
{
    const double touch = 0.02; /* cells */
    ts_vec at = ts_scale(position, 1 / context->layout->cell);
    bool across = ts_wall_at(context, (int)floor(at.x + copysign(touch, move.x)), (int)at.y);
    bool down = ts_wall_at(context, (int)at.x, (int)floor(at.y + copysign(touch, move.y)));
    return (ts_vec){across ? 0 : move.x, down ? 0 : move.y, 0};
}

ts_intent outbreak_act(outbreak_turn *t)
{
    if (!(TS_KIND(t->self->kind) & WALKERS))
        return lie_still(t);
    ts_intent intent = t->self->kind == HUMAN ? outbreak_human_act(t) : outbreak_zombie_act(t);
    if (t->self->kind == HUMAN)
        intent.move = t->self->velocity = slide(t->context, t->self->position, intent.move);
    outbreak_make_noise(t);
    return intent;
}

ts_intent outbreak_decide(ts_context *context, ts_agent *self)
{
    return outbreak_act(&(outbreak_turn){.context = context, .p = context->params, .self = self});
}

/* Zombies bounce off walls and humans slide along them. A hunting zombie does neither: it stops
 * dead, and pushes at the wall until it gives up. */
void outbreak_hit_wall(ts_context *context, ts_agent *self, ts_vec normal)
{
    (void)context;
    if (self->action == HUNTING) {
        self->action = STUCK;
        self->velocity = (ts_vec){0};
        return;
    }
    double elasticity = self->kind == ZOMBIE ? 1 : 0;
    self->velocity = ts_add(self->velocity, ts_steer_off_wall(self->velocity, normal, elasticity));
}
