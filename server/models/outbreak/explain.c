/* What the page can show: the mind of one agent, and layers over the whole world. */
#include "combat.h"
#include "escape.h"
#include "sound.h"
#include "spread.h"
#include "turn.h"

static void draw_ring(outbreak_turn *t, double radius, const char *label)
{
    if (radius > 0)
        ts_draw(t->context, (ts_figure){TS_RING, t->self->position, radius, label});
}

static void draw_place(outbreak_turn *t, int field, const char *label)
{
    ts_vec at = ts_place_centre(t->context, t->self->field[field]);
    ts_draw(t->context, (ts_figure){.shape = TS_PLACE, .at = at, .label = label});
}

/* An agent keeps only its next waypoint, so the route beyond is found again. That part is left out
 * if the new search no longer leads through the waypoint. */
static void draw_path(outbreak_turn *t, int waypoint, ts_route route)
{
    double place = t->self->field[waypoint];
    ts_draw(t->context, (ts_figure){.shape = TS_PATH, .at = ts_place_centre(t->context, place)});
    bool beyond = false;
    for (int i = 0; i < route.count; i++) {
        if (beyond)
            ts_draw(t->context, (ts_figure){.shape = TS_PATH, .at = route.at[i]});
        beyond |= ts_place_at(t->context, route.at[i]) == place;
    }
}

static void explain_zombie(outbreak_turn *t)
{
    ts_query sight = {.radius = t->p->zombie_sight,
                      .kinds = TS_KIND(HUMAN) | TS_KIND(ZOMBIE) | TS_KIND(CORPSE)};
    ts_draw_query(t->context, sight, "sight");
    draw_ring(t, t->p->reach, "reach");
    if (t->self->action == HUNTING)
        draw_place(t, GOAL, "last seen or heard");
}

static void explain_human(outbreak_turn *t)
{
    const ts_agent *self = t->self;
    ts_draw_query(t->context, (ts_query){.radius = t->p->human_sight}, "sight");
    draw_ring(t, t->p->personal_space, "personal space");
    if (self->field[ROUNDS] > 0)
        draw_ring(t, t->p->gun_range, "gun range");
    if (self->field[KNOWN_FOOD] != TS_NOWHERE)
        draw_place(t, KNOWN_FOOD, "remembered food");

    if (self->action == FOLLOWING_PATH) {
        ts_vec waypoint = ts_place_centre(t->context, self->field[WAYPOINT]);
        ts_vec food = ts_place_centre(t->context, self->field[KNOWN_FOOD]);
        draw_path(t, WAYPOINT, ts_find_route(t->context, waypoint, food, t->p->longest_trip));
    } else if (self->action == ESCAPING) {
        ts_vec points[MOST_ESCAPE_STEPS + 1];
        draw_path(t, GOAL, outbreak_find_escape(t->context, self->position, t->top_speed, points));
    } else if (self->action == REJOINING) {
        draw_path(t, WAYPOINT, (ts_route){0});
    }
}

void outbreak_explain(ts_context *context, ts_agent *self)
{
    if (self->kind != HUMAN && self->kind != ZOMBIE)
        return;
    outbreak_turn t = {.context = context, .p = context->params, .self = self};
    outbreak_act(&t);

    if (self->kind == HUMAN)
        explain_human(&t);
    else
        explain_zombie(&t);
    draw_ring(&t, self->field[NOISE], "heard within");
    if (t.aiming)
        ts_draw(context, (ts_figure){.shape = TS_TARGET, .at = ts_add(self->position, t.aim)});
}

static double sample_noise(ts_context *context, ts_vec at)
{
    (void)at;
    outbreak_sound sound;
    return outbreak_hears(context, TS_KIND(HUMAN) | TS_KIND(ZOMBIE), &sound) ? sound.loudness : 0;
}

static double sample_odds(ts_context *context, ts_vec at)
{
    (void)at;
    outbreak_sides sides = outbreak_strength_near(context);
    return sides.zombies > 0 || sides.humans > 0 ? sides.humans / (sides.humans + sides.zombies)
                                                 : NAN;
}

static double sample_traps(ts_context *context, ts_vec at)
{
    const outbreak_params *p = context->params;
    ts_vec points[MOST_ESCAPE_STEPS + 1];
    ts_route route = outbreak_find_escape(context, at, p->human_speed, points);
    double longest = fmin(p->foresight, MOST_ESCAPE_STEPS * context->layout->cell);
    return route.count > 0 ? fmax(1 - route.length / longest, 0) : 0;
}

const ts_layer outbreak_layers[LAYER_COUNT] = {
    {"noise", "How much farther the loudest sound here would carry.", sample_noise},
    {"odds", "The humans' share of the strength within fighting range.", sample_odds},
    {"traps", "From 0 where a human has a clear run to 1 where it is cornered.", sample_traps},
    {"arrival", "The tick at which a zombie first came here.", outbreak_arrival_at},
};
