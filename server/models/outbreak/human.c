/* What a human does: the seven priorities of section 22.2.1 of the report, with combat, weapons,
 * families and escape routes added. */
#include "combat.h"
#include "escape.h"
#include "family.h"
#include "turn.h"

enum {
    GLANCE = 4,       /* ticks between looks at what is not urgent */
    RETHINK = 24,     /* ticks between searches for a way out */
    LONGEST_LEG = 10, /* cells between waypoints */
};

static const outbreak_traits *traits(const outbreak_turn *t)
{
    return outbreak_traits_of(t->p, t->self);
}

/* ---- Danger ---- */

static bool can_shoot(const outbreak_turn *t, const ts_neighbour *zombie)
{
    return t->p->weapons_in_use && t->self->field[ROUNDS] > 0 &&
           zombie->distance <= t->p->gun_range && once_in(t, t->p->reload);
}

/* The round is spent even if another shot wins the claim. */
static ts_intent shoot(outbreak_turn *t, const ts_neighbour *zombie)
{
    double chance = t->p->accuracy * outbreak_condition(t->self->field[ENERGY]);
    t->self->field[ROUNDS]--;
    return claiming(t, slow_down(t, SHOOTING), zombie, BLOW, chance);
}

static bool dares_to_charge(outbreak_turn *t, const ts_neighbour *zombie)
{
    return t->p->combat && zombie->distance <= t->p->melee_range &&
           outbreak_weigh_odds(t) >= traits(t)->nerve;
}

/* Anyone hits out at a zombie in reach; without the nerve for it, while backing off. */
static ts_intent strike(outbreak_turn *t, const ts_neighbour *zombie)
{
    double odds = outbreak_weigh_odds(t);
    ts_intent move = odds >= traits(t)->nerve ? slow_down(t, STRIKING)
                                              : step_away(t, STRIKING, zombie, t->p->seek_gain);
    return claiming(t, move, zombie, BLOW, t->p->strike_chance * odds);
}

static bool plans_escape(outbreak_turn *t)
{
    ts_vec points[MOST_ESCAPE_STEPS + 1];
    ts_vec here = t->self->position;
    ts_route route = outbreak_find_escape(t->context, here, t->top_speed, points);
    t->self->field[GOAL] =
        route.count > 1 ? ts_next_waypoint(t->context, here, route, LONGEST_LEG) : TS_NOWHERE;
    return t->self->field[GOAL] != TS_NOWHERE;
}

/* Whether it has yet to finish the leg it is running, which it does even if the zombie is lost from
 * sight. */
static bool is_escaping(outbreak_turn *t)
{
    double *goal = &t->self->field[GOAL];
    if (*goal != TS_NOWHERE && (!t->p->routing || arrived_at(t, GOAL) ||
                                (once_in(t, GLANCE) && !way_is_clear_to(t, GOAL))))
        *goal = TS_NOWHERE;
    return *goal != TS_NOWHERE;
}

static ts_intent escape(outbreak_turn *t)
{
    return head_for(t, ESCAPING, offset_to(t, GOAL), t->p->seek_gain);
}

/* Along a route if it has one, and otherwise straight away from the zombie. */
static ts_intent flee(outbreak_turn *t, const ts_neighbour *zombie)
{
    if ((is_escaping(t) && !once_in(t, RETHINK)) || (t->p->routing && plans_escape(t)))
        return escape(t);

    ts_vec away = ts_with_length(zombie->offset, -t->top_speed);
    ts_intent intent = head_for(t, FLEEING, away, t->p->seek_gain);
    aim_at(t, zombie->offset);
    return intent;
}

/* ---- Food and weapons ---- */

static bool wants_food(const outbreak_turn *t)
{
    return t->self->field[FULLNESS] <= t->p->hungry_at + traits(t)->appetite;
}

/* Remembers the nearest food in sight. It needs no path to that, so it drops any it had. */
static bool notices_food(outbreak_turn *t, ts_neighbour *food)
{
    if (!sees(t, TS_KIND(FOOD), t->p->human_sight, food))
        return false;
    t->self->field[KNOWN_FOOD] = place_at(t, food->offset);
    t->self->field[WAYPOINT] = TS_NOWHERE;
    return true;
}

/* Only the next waypoint is kept. The search is repeated on reaching it or losing sight of it. */
static bool has_path_to(outbreak_turn *t, ts_vec there)
{
    double *waypoint = &t->self->field[WAYPOINT];
    if (*waypoint == TS_NOWHERE || arrived_at(t, WAYPOINT) ||
        (once_in(t, GLANCE) && !way_is_clear_to(t, WAYPOINT))) {
        ts_vec here = t->self->position;
        ts_route route = ts_find_route(t->context, here, there, t->p->longest_trip);
        *waypoint =
            route.count > 0 ? ts_next_waypoint(t->context, here, route, LONGEST_LEG) : TS_NOWHERE;
    }
    return *waypoint != TS_NOWHERE;
}

/* For a human who sees no food. It forgets food that has gone or is too far. */
static bool has_path_to_food(outbreak_turn *t)
{
    double *food = &t->self->field[KNOWN_FOOD];
    if (*food != TS_NOWHERE &&
        (arrived_at(t, KNOWN_FOOD) || !has_path_to(t, ts_place_centre(t->context, *food))))
        *food = t->self->field[WAYPOINT] = TS_NOWHERE;
    return *food != TS_NOWHERE;
}

static bool sees_wanted_weapon(outbreak_turn *t, ts_neighbour *weapon)
{
    return t->p->weapons_in_use && t->self->field[ROUNDS] == 0 &&
           (!wants_food(t) || traits(t)->arms_first) &&
           sees(t, TS_KIND(WEAPON), t->p->human_sight, weapon);
}

static ts_intent fetch_weapon(outbreak_turn *t, const ts_neighbour *weapon)
{
    if (weapon->distance <= t->p->pickup_reach)
        return claiming(t, slow_down(t, ARMING), weapon, TAKE_WEAPON, 1);
    return head_for(t, APPROACHING_WEAPON, weapon->offset, t->p->seek_gain);
}

/* ---- Company ---- */

/* A push away from the walls that lie just ahead along each axis. */
static ts_vec veer(const outbreak_turn *t)
{
    const double push = 0.06 * t->top_speed;
    ts_vec at = ts_scale(t->self->position, 1 / t->context->layout->cell);
    ts_vec way = {copysign(1, t->self->velocity.x), copysign(1, t->self->velocity.y), 0};
    ts_vec ahead = ts_add_scaled(at, way, 0.7);
    bool across = ts_wall_at(t->context, cell_of(ahead.x), (int)at.y);
    bool down = ts_wall_at(t->context, (int)at.x, cell_of(ahead.y));
    return (ts_vec){across ? -push * way.x : 0, down ? -push * way.y : 0, 0};
}

static ts_intent keep_with(outbreak_turn *t, int action, const ts_sums *group, double cohesion)
{
    ts_vec pull = ts_steer_with_flock(t->self->velocity, group, cohesion, t->p->human_alignment);
    aim_at(t, ts_scale(group->offset, 1.0 / group->count));
    return stroll(t, action, ts_add(pull, veer(t)));
}

/* A search may fail, so a new one starts only now and then. */
static bool has_path_to_kin(outbreak_turn *t, const outbreak_kin *kin)
{
    bool under_way = t->self->action == REJOINING;
    if (!kin->any_hidden || !(under_way || once_in(t, RETHINK / 2)))
        return false;
    if (!under_way)
        t->self->field[WAYPOINT] = TS_NOWHERE;
    return has_path_to(t, kin->hidden);
}

static ts_intent seek_company(outbreak_turn *t)
{
    const outbreak_params *p = t->p;
    outbreak_kin kin = outbreak_look_for_kin(t);
    ts_sums group;

    if (kin.seen.count > 0)
        return keep_with(t, KEEPING_WITH_FAMILY, &kin.seen, p->family_cohesion);
    if (has_path_to_kin(t, &kin))
        return head_for(t, REJOINING, offset_to(t, WAYPOINT), p->seek_gain);
    if (sees_company(t, p->human_sight, &group))
        return keep_with(t, GROUPING, &group, p->human_cohesion);
    return stroll(t, SEARCHING, veer(t));
}

/* ---- The rule ---- */

/* Fullness falls all the time, and energy with it once the human is hungry. */
static void wear_down(outbreak_turn *t)
{
    const outbreak_params *p = t->p;
    double *field = t->self->field;
    field[FULLNESS] = at_least(field[FULLNESS] - p->hunger_rate, 0);
    if (field[FULLNESS] <= p->hungry_at)
        field[ENERGY] = at_least(field[ENERGY] - p->hunger_rate, 0);

    t->top_speed = p->human_speed;
    if (field[FULLNESS] == 0)
        t->top_speed = at_most(t->top_speed, p->starving_speed);
    if (field[ENERGY] <= p->tired_at)
        t->top_speed = at_most(t->top_speed, p->tired_speed);
}

/* The priorities of a human who has nothing to run from. */
static ts_intent see_to_needs(outbreak_turn *t)
{
    const outbreak_params *p = t->p;
    ts_neighbour food;
    ts_neighbour weapon;

    bool hungry = wants_food(t);
    bool sees_food = (hungry || once_in(t, GLANCE)) && notices_food(t, &food);

    if (hungry && sees_food && food.distance <= p->pickup_reach)
        return claiming(t, slow_down(t, EATING), &food, TAKE_FOOD, 1);
    if (sees_wanted_weapon(t, &weapon))
        return fetch_weapon(t, &weapon);
    if (hungry && !sees_food && has_path_to_food(t))
        return head_for(t, FOLLOWING_PATH, offset_to(t, WAYPOINT), p->seek_gain);
    if (hungry && sees_food)
        return head_for(t, APPROACHING_FOOD, food.offset, p->seek_gain);
    return seek_company(t);
}

ts_intent outbreak_human_act(outbreak_turn *t)
{
    const outbreak_params *p = t->p;
    const ts_kinds bodies = TS_KIND(HUMAN) | TS_KIND(ZOMBIE) | TS_KIND(CORPSE);
    ts_neighbour zombie;
    ts_neighbour other;

    wear_down(t);
    bool sees_zombie = sees(t, TS_KIND(ZOMBIE), p->human_sight, &zombie);

    if (sees_zombie && can_shoot(t, &zombie))
        return shoot(t, &zombie);
    if (sees_zombie && p->combat && zombie.distance <= p->reach)
        return strike(t, &zombie);
    if (sees(t, bodies, p->personal_space, &other))
        return step_away(t, AVOIDING, &other, p->human_separation);
    if (sees_zombie && dares_to_charge(t, &zombie))
        return head_for(t, CHARGING, zombie.offset, p->seek_gain);
    if (sees_zombie && zombie.distance <= traits(t)->alarm * p->human_sight)
        return flee(t, &zombie);
    if (is_escaping(t))
        return escape(t);
    return see_to_needs(t);
}
