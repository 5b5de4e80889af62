/* One agent's turn: whose rule applies, and what walls do to a move. */
#include "family.h"
#include "models/common/steering.h"
#include "sound.h"
#include "turn.h"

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
static void slide(const ts_context *context, ts_vec position, ts_vec *move)
{
    const double touch = 0.02; /* cells */
    ts_vec at = ts_scale(position, 1 / context->layout->cell);
    if (ts_wall_at(context, cell_of(at.x + copysign(touch, move->x)), (int)at.y))
        move->x = 0;
    if (ts_wall_at(context, (int)at.x, cell_of(at.y + copysign(touch, move->y))))
        move->y = 0;
}

ts_intent outbreak_act(outbreak_turn *t)
{
    ts_agent *self = t->self;
    if (!(TS_KIND(self->kind) & WALKERS))
        return lie_still(t);
    bool human = self->kind == HUMAN;
    ts_intent intent = human ? outbreak_human_act(t) : outbreak_zombie_act(t);
    if (human)
        slide(t->context, self->position, &self->velocity);
    outbreak_make_noise(t);
    /* Every walker moves by its velocity. */
    return (ts_intent){{self->velocity.x, self->velocity.y, 0},
                       {intent.claim.type, intent.claim.value, intent.claim.slot}};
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
