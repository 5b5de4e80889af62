/* The model's table. The defaults are the paper's section III, but for human_push;
 * docs/validation.md gives the reasons for that and for those under "Open points". */
#include "metrics.h"
#include "models/common/params.h"

#define PARAMS pursuit_params
#define OPEN "Open points"

static const ts_param params[] = {
    {WHOLE(humans), 50, 0, 1000000, NULL, "Humans at the start."},
    {REAL(zombie_speed), 4, 0, 20, "m/s", "A zombie's top speed.", LIVE(NULL)},
    {REAL(human_speed), 4, 0, 20, "m/s", "A human's top speed.", LIVE(NULL)},

    {WHOLE(zombies), 1, 0, 1000, NULL, "Zombies at the start, in the middle.", .group = "Game"},
    {REAL(arena_radius), 11, 1, 10000, "m", "The radius of the arena.", .group = "Game"},
    {REAL(start_margin), 1, 0, 1000, "m",
     "Humans start at least this far from the centre and the wall.", .group = "Game"},
    {REAL(contagion_time), 3, 0, 1000, "s",
     "How long biter and victim stand still; at least one tick.", LIVE("Game")},
    {REAL(time_step), 0.05, 0.001, 1, "s", "The length of a tick.", .group = "Game"},

    {BODY(min_radius), 0.15, 0.01, 5, "m", "The radius just after a contact.", .group = "Bodies"},
    {BODY(max_radius), 0.35, 0.01, 5, "m", "The radius at top speed.", .group = "Bodies"},
    {BODY(speed_exponent), 0.9, 0.01, 10, NULL, "The power by which speed rises with the radius.",
     LIVE("Bodies")},
    {BODY(growth_time), 0.5, 0.001, 100, "s", "The radius grows by max_radius in this time.",
     LIVE("Bodies")},
    {REAL(noise), 0.052, 0, 2 * TS_PI, "rad", "The width of the random turn added to each heading.",
     LIVE("Bodies")},

    {NAMED(zombie_push, from_zombies.strength, TS_REAL), 8, 0, 1000, NULL,
     "How strongly a human shuns a zombie.", LIVE("Evasion")},
    {NAMED(zombie_push_range, from_zombies.range, TS_REAL), 4, 0.01, 1000, "m",
     "The distance over which that falls by a factor of e.", LIVE("Evasion")},
    {NAMED(zombies_heeded, from_zombies.heeded, TS_INTEGER), 2, 0, MOST_HEEDED, NULL,
     "How many of the nearest zombies a human shuns.", LIVE("Evasion")},
    {NAMED(human_push, from_humans.strength, TS_REAL), 4.7, 0, 1000, NULL,
     "How strongly a human shuns another.", LIVE("Evasion")},
    {NAMED(human_push_range, from_humans.range, TS_REAL), 1, 0.01, 1000, "m",
     "The distance over which that falls by a factor of e.", LIVE("Evasion")},
    {NAMED(humans_heeded, from_humans.heeded, TS_INTEGER), 1, 0, MOST_HEEDED, NULL,
     "How many of the nearest humans a human shuns.", LIVE("Evasion")},
    {NAMED(wall_push, from_wall.strength, TS_REAL), 8, 0, 1000, NULL,
     "How strongly a human shuns the wall.", LIVE("Evasion")},
    {NAMED(wall_push_range, from_wall.range, TS_REAL), 1, 0.01, 1000, "m",
     "The distance over which that falls by a factor of e.", LIVE("Evasion")},

    {REAL(kill_chance), 0, 0, 1, NULL,
     "The chance that a human kills the zombie that tries to bite it.", LIVE("Extensions")},
    {REAL(immunity), 0, 0, 1, NULL,
     "The chance that a human is immune: it survives its bite, and is then left alone.",
     .group = "Extensions"},
    {REAL(cure_rate), 0, 0, 10, "1/s",
     "The rate at which each free zombie turns back into a human.", LIVE("Extensions")},
    {REAL(zombie_speed_spread), 0, 0, 20, "m/s",
     "Each zombie's top speed differs from zombie_speed by up to this much.", LIVE("Extensions")},

    {CHOICE(collisions),
     "Both of two who touch stop and step apart, which is also how a bite lands; or only the "
     "one who notices.",
     LIVE(OPEN), AMONG("mutual", "one-sided")},
    {CHOICE(bite_reach),
     "With one-sided collisions, a bite reaches twice max_radius, or needs the discs to overlap.",
     LIVE(OPEN), AMONG("full", "contact")},
    {SWITCH(bite_contracts, true), "Biter and victim stand at min_radius.", LIVE(OPEN)},
    {SWITCH(standing_collide, true), "Others collide with biter and victim.", LIVE(OPEN)},
    {NAMED(victim_repels, victim_repels, TS_CHOICE), REPELS_AS_HUMAN, 0, 0, NULL,
     "What humans take a victim for.", LIVE(OPEN), AMONG("as-zombie", "as-human", "no")},
    {SWITCH(victim_attracts, true), "Other zombies still head for a victim.", LIVE(OPEN)},
    {NAMED(grow_first, body.grow_first, TS_BOOLEAN), false, 0, 1, NULL,
     "Speed comes from the radius after the tick's growth.", LIVE(OPEN)},
    {SWITCH(touch_grown, false),
     "An agent tests for contact at its radius after the tick's growth.", LIVE(OPEN)},
    {NAMED(escape_from, body.escape, TS_CHOICE), 0, 0, 0, NULL,
     "With one-sided collisions, which of its contacts an agent steps away from.", LIVE(OPEN),
     AMONG("all", "nearest")},
    {CHOICE(pushes_between), "A push falls with the gap between two bodies, or their centres.",
     LIVE(OPEN), AMONG("edges", "centres")},
    {CHOICE(pushes_give),
     "The sum of the pushes is a human's heading, or a point measured from the centre.", LIVE(OPEN),
     AMONG("heading", "point")},
    {CHOICE(wall_acts_on), "The wall repels and stops the edge of a body, or its centre.",
     LIVE(OPEN), AMONG("body", "centre")},
    {SWITCH(wall_contracts, false), "Touching the wall counts as a contact.", LIVE(OPEN)},
    {CHOICE(zombies_move), "When the zombies of the start take their turn in a tick.",
     .group = OPEN, AMONG("last", "first")},
    {CHOICE(start_spread),
     "Humans start evenly spread over the distance from the centre, or over the area.",
     .group = OPEN, AMONG("radius", "area")},
    {REAL(start_spacing), 0.7, 0, 100, "m", "The least distance between humans at the start.",
     .group = OPEN},
    {SWITCH(start_grown, true), "Agents start at max_radius, not min_radius.", .group = OPEN},
};

static const ts_old_default old_defaults[] = {
    {"human_push", "4"},           {"collisions", "one-sided"},
    {"pushes_between", "centres"}, {"victim_repels", "as-zombie"},
    {"zombies_move", "first"},     {"start_spacing", "0.3"},
    {"start_grown", "false"},      {0},
};

static const ts_condition conditions[] = {
    {"bite_reach", "collisions", 1U << COLLISIONS_ONE_SIDED},
    {"escape_from", "collisions", 1U << COLLISIONS_ONE_SIDED},
    {0},
};

static const ts_kind kinds[KIND_COUNT] = {
    [HUMAN] = {.name = "human", "human", "#5ab8ff", 0.35},
    [ZOMBIE] = {.name = "zombie", "zombie", "#ff5c4d", 0.35},
    [VICTIM] = {.name = "victim", "victim", "#ffd24a", 0.35},
    [SURVIVOR] = {.name = "survivor", "human", "#5fd9c4", 0.35},
};

static const ts_field fields[FIELD_COUNT] = {
    [RADIUS] = {"radius", "m", "Shrinks on contact, and sets the speed.", .shared = true,
                .role = TS_RADIUS},
    [TICKS_TO_STAND] = {"standing", "ticks", "Time until the bite is over.",
                        .kinds = TS_KIND(ZOMBIE) | TS_KIND(VICTIM), .shared = true},
    [SPEED_TRAIT] = {"speed_trait", NULL, "Its share of zombie_speed_spread, from -1 to 1.",
                     .role = TS_HIDDEN},
    [IMMUNE] = {"immune", NULL, "Whether it survives a bite.",
                .kinds = TS_KIND(HUMAN) | TS_KIND(VICTIM) | TS_KIND(SURVIVOR),
                .labels = (const char *const[]){"no", "yes", NULL}},
    [FOUND] = {"found", NULL, "1 more than the id of the one whom it has just found it touches.",
               .shared = true, .role = TS_HIDDEN},
    [RECOIL_X] = {"recoil_x", NULL, "The direction of the step that it owes to a contact.",
                  .role = TS_HIDDEN},
    [RECOIL_Y] = {"recoil_y", NULL, "The same, along y.", .role = TS_HIDDEN},
};

static const char *const actions[ACTION_COUNT] = {
    [WAITING] = "waiting",         [FLEEING] = "fleeing",
    [CHASING] = "chasing a human", [COLLIDING] = "stepping away from a contact",
    [BITING] = "biting",           [BITTEN] = "being bitten",
};

static void derive_senses(pursuit_params *p)
{
    p->from_humans.decay = -1 / p->from_humans.range;
    p->from_zombies.decay = -1 / p->from_zombies.range;
    p->from_wall.decay = -1 / p->from_wall.range;

    ts_kinds victim = TS_KIND(VICTIM);
    p->from_humans.kinds =
        TS_KIND(HUMAN) | TS_KIND(SURVIVOR) | (p->victim_repels == REPELS_AS_HUMAN ? victim : 0);
    p->from_zombies.kinds = TS_KIND(ZOMBIE) | (p->victim_repels == REPELS_AS_ZOMBIE ? victim : 0);
    p->prey = TS_KIND(HUMAN) | (p->victim_attracts ? victim : 0);
    p->heeds_everyone =
        p->from_humans.heeded > 0 && p->from_zombies.heeded > 0 && p->victim_repels != REPELS_NOT;
}

static bool configure(void *memory, ts_layout *layout, ts_error *error)
{
    pursuit_params *p = memory;
    if (!ts_contractile_configure(&p->body, p->time_step, error) || !pursuit_check_room(p, error))
        return false;
    if (p->zombie_speed_spread > p->zombie_speed)
        return ts_refuse(error, "zombie_speed_spread",
                         "zombie_speed_spread must be at most zombie_speed (%g), not %g",
                         p->zombie_speed, p->zombie_speed_spread);

    derive_senses(p);
    p->contagion_ticks = fmax(1, round(p->contagion_time / p->time_step));
    p->cure_chance = 1 - ts_exp(-p->cure_rate * p->time_step);
    /* The world's own edge stays half a metre behind the arena's wall. */
    p->centre = (ts_vec){p->arena_radius + 0.5, p->arena_radius + 0.5, 0};

    layout->count[HUMAN] = (size_t)p->humans;
    layout->count[ZOMBIE] = (size_t)p->zombies;
    layout->size = 2 * p->centre.x;
    layout->range = INFINITY;
    /* A body that grows against the wall is also pushed back by it. */
    double fastest = fmax(p->human_speed, p->zombie_speed + p->zombie_speed_spread);
    layout->max_move = fastest * p->time_step + p->body.max_radius;
    layout->tick_seconds = p->time_step;
    layout->pace = 1 / p->time_step;
    return true;
}

static void scenery(ts_context *context)
{
    const pursuit_params *p = context->params;
    ts_draw(context, (ts_figure){TS_RING, p->centre, p->arena_radius, NULL});
}

const ts_model ts_pursuit_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "pursuit",
    .summary =
        "The human-zombie game: a chase in a round arena, where runners who touch slow down.",
    .length_unit = "m",
    .defaults = {.arity = 1, .ticks = 40000, .update = TS_ORDERED},

    .params_size = sizeof(pursuit_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, pursuit_metrics),
    .tally_count = TALLY_COUNT,

    .configure = configure,
    .populate = pursuit_populate,
    .init = pursuit_init,
    .stages = {{.kinds = TS_KIND(ZOMBIE), .decide = pursuit_bite}, {.decide = pursuit_move}},
    .rule = pursuit_rule,
    .settle = pursuit_settle,
    .tally = pursuit_tally,
    .ignores_tile_tallies = true,
    .remember = pursuit_remember,
    .measure = pursuit_measure,
    .outcome = pursuit_outcome,
    .explain = pursuit_explain,
    .scenery = scenery,
    .old_defaults = old_defaults,
    .conditions = conditions,
    .old_field_count = FOUND,
};
