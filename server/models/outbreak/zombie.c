/* What a zombie does: sections 21.3 and 21.4 of the report, with corpses and sound added. */
#include "combat.h"
#include "sound.h"
#include "turn.h"

/* Carries on at the same velocity, whether or not the bite lands. */
static ts_intent bite(outbreak_turn *t, const ts_neighbour *prey)
{
    double chance = t->p->bite_chance * (t->p->combat ? outbreak_weigh_odds(t) : 1);
    return claiming(t, accelerate(t, BITING, (ts_vec){0}), prey, BITE, chance);
}

static ts_intent feed(outbreak_turn *t, const ts_neighbour *corpse)
{
    return claiming(t, slow_down(t, FEEDING), corpse, FEED, 1);
}

/* It starts to look for a corpse when half empty, and once feeding goes on until it is full. */
static bool wants_corpse(const outbreak_turn *t)
{
    double enough = t->self->action == FEEDING ? FULL - t->p->meal : FULL / 2.0;
    return t->p->rise_delay > 0 && t->self->field[ENERGY] < enough;
}

static void expect_prey_at(outbreak_turn *t, ts_vec offset, int ticks)
{
    t->self->field[GOAL] = place_at(t, offset);
    t->self->field[COUNTDOWN] = ticks;
}

static ts_intent chase(outbreak_turn *t, const ts_neighbour *prey)
{
    expect_prey_at(t, prey->offset, t->p->persistence);
    return head_for(t, CHASING, prey->offset, t->p->chase_gain);
}

/* Whether it hears a human now, or has yet to reach the place where it last saw or heard one. */
static bool has_lead(outbreak_turn *t)
{
    outbreak_sound sound;
    bool listening = t->p->earshot > 0 && ts_random(t->context) < t->p->sound_attraction;
    if (listening && outbreak_hears(t->context, TS_KIND(HUMAN), &sound))
        expect_prey_at(t, sound.source, t->p->persistence + 1);
    else if (t->self->field[COUNTDOWN] > 0 && arrived_at(t, GOAL))
        t->self->field[COUNTDOWN] = 0;
    return t->self->field[COUNTDOWN] > 0;
}

/* In a straight line, whatever stands in the way. */
static ts_intent hunt(outbreak_turn *t)
{
    return head_for(t, HUNTING, offset_to(t, GOAL), t->p->chase_gain);
}

/* Zero in silence. */
static ts_vec pull_of(const outbreak_turn *t, const outbreak_sound *sound)
{
    return ts_with_length(sound->centre, t->p->sound_attraction * t->p->chase_gain * t->top_speed);
}

/* What it hears pulls as well as what it sees, so that neither attraction masks the other. */
static ts_intent flock(outbreak_turn *t, const ts_sums *horde, const outbreak_sound *sound)
{
    const outbreak_params *p = t->p;
    ts_vec seen =
        ts_steer_with_flock(t->self->velocity, horde, p->zombie_cohesion, p->zombie_alignment);
    aim_at(t, ts_scale(horde->offset, 1.0 / horde->count));
    return stroll(t, FLOCKING, ts_add_scaled(pull_of(t, sound), seen, p->movement_attraction));
}

static ts_intent follow_sound(outbreak_turn *t, const outbreak_sound *sound)
{
    aim_at(t, sound->centre);
    return stroll(t, FOLLOWING_SOUND, pull_of(t, sound));
}

/* Energy runs down, and so does the memory of prey. */
static void wear_down(outbreak_turn *t)
{
    double *field = t->self->field;
    field[ENERGY] = at_least(field[ENERGY] - t->p->zombie_drain, 0);
    field[COUNTDOWN] = at_least(field[COUNTDOWN] - 1, 0);
    t->top_speed = t->p->zombie_speed;
    if (field[ENERGY] == 0)
        t->top_speed = at_most(t->top_speed, t->p->zombie_spent_speed);
}

ts_intent outbreak_zombie_act(outbreak_turn *t)
{
    const outbreak_params *p = t->p;
    ts_neighbour prey;
    ts_neighbour corpse;
    ts_neighbour other;
    ts_sums horde;
    outbreak_sound sound;

    wear_down(t);
    bool sees_prey = sees(t, TS_KIND(HUMAN), p->zombie_sight, &prey);
    bool sees_meal = wants_corpse(t) && sees(t, TS_KIND(CORPSE), p->zombie_sight, &corpse);

    if (sees_prey && prey.distance <= p->reach)
        return bite(t, &prey);
    if (sees_meal && corpse.distance <= p->reach)
        return feed(t, &corpse);
    if (sees(t, TS_KIND(ZOMBIE), p->reach, &other))
        return step_away(t, SEPARATING, &other, p->zombie_separation);
    if (sees_prey)
        return chase(t, &prey);
    if (sees_meal)
        return head_for(t, SCAVENGING, corpse.offset, p->chase_gain);
    if (has_lead(t))
        return hunt(t);

    bool hears_horde = outbreak_hears(t->context, TS_KIND(ZOMBIE), &sound);
    if (p->movement_attraction > 0 && sees_company(t, p->zombie_sight, &horde))
        return flock(t, &horde, &sound);
    if (hears_horde)
        return follow_sound(t, &sound);
    return stroll(t, WANDERING, (ts_vec){0});
}
