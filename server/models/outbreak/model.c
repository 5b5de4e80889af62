/* The model's table and its parameters. The defaults are tuned for watching; the numbers of the
 * original program are the preset `classic`. */
#include "escape.h"
#include "family.h"
#include "metrics.h"
#include "models/common/params.h"
#include "spread.h"

#define PARAMS outbreak_params
#define UNITS "units"
#define SPEED "units/tick"
#define RATE "%/tick"

static const ts_param params[] = {
    {WHOLE(humans), 200, 0, MOST_AGENTS, NULL, "Humans at the start."},
    {WHOLE(zombies), 5, 0, MOST_AGENTS, NULL, "Zombies at the start."},
    {WHOLE(food), 40, 0, MOST_AGENTS, NULL, "Items of food at the start."},
    {SWITCH(combat, false), "Humans fight back, and use any weapons they find.", LIVE(NULL)},

    {REAL(zombie_sight), 40, 0, 200, UNITS, "How far a zombie sees.", LIVE("Zombies")},
    {REAL(reach), 2.5, 0, 20, UNITS, "How far a bite or a blow reaches; zombies keep as far apart.",
     LIVE("Zombies")},
    {REAL(bite_chance), 0.08, 0, 1, NULL, "The chance in each tick that a bite lands.",
     LIVE("Zombies")},
    {REAL(zombie_speed), 0.6, 0, 20, SPEED, "A zombie's top speed.", LIVE("Zombies")},
    {REAL(zombie_spent_speed), 0.55, 0, 20, SPEED, "Its top speed when out of energy.",
     LIVE("Zombies")},
    {REAL(zombie_drain), 0.1, 0, 100, RATE, "How fast a zombie loses energy.", LIVE("Zombies")},
    {WHOLE(persistence), 40, 0, 10000, "ticks",
     "How long a zombie pushes straight on after a human it no longer sees or hears.",
     LIVE("Zombies")},

    {REAL(human_sight), 50, 0, 200, UNITS, "How far a human sees.", LIVE("Humans")},
    {REAL(personal_space), 2.5, 0, 20, UNITS, "A human steps away from anyone this near.",
     LIVE("Humans")},
    {REAL(human_speed), 0.9, 0, 20, SPEED, "A human's top speed.", LIVE("Humans")},
    {REAL(starving_speed), 0.7, 0, 20, SPEED, "Its top speed at no fullness.", LIVE("Humans")},
    {REAL(tired_speed), 0.4, 0, 20, SPEED, "Its top speed when tired.", LIVE("Humans")},
    {REAL(tired_at), 25, 0, 100, "%", "The energy at which a human is tired.", LIVE("Humans")},
    {SWITCH(routing, true), "Humans flee along routes that avoid walls and dead ends.",
     LIVE("Humans")},
    {REAL(foresight), 75, 1, 1000, UNITS, "How far ahead an escape route looks, up to 30 cells.",
     LIVE("Humans")},
    {WHOLE(family_size), 0, 0, 1000, NULL, "Humans in each family; 0 for no families.",
     .group = "Humans"},

    {REAL(hunger_rate), 0.1, 0, 100, RATE, "How fast fullness falls, and energy when hungry.",
     LIVE("Food")},
    {REAL(hungry_at), 40, 0, 100, "%", "The fullness at which a human is hungry.", LIVE("Food")},
    {REAL(pickup_reach), 2, 0, 20, UNITS, "How near food or a weapon must be to be picked up.",
     LIVE("Food")},
    {REAL(longest_trip), 200, 0, 2000, UNITS, "The longest path a human takes to food or family.",
     LIVE("Food")},
    {WHOLE(regrowth), 0, 0, 1000000, "ticks", "Time for eaten food to grow back; 0 for never.",
     LIVE("Food")},

    {REAL(melee_range), 10, 0, 50, UNITS, "Everyone this near counts in the odds of a fight.",
     LIVE("Combat")},
    {REAL(human_strength), 1, 0.01, 100, NULL, "How many zombies one human is worth in the odds.",
     LIVE("Combat")},
    {REAL(strike_chance), 0.05, 0, 1, NULL,
     "The chance that a blow destroys a zombie, at the best odds.", LIVE("Combat")},
    {WHOLE(weapons), 0, 0, MOST_AGENTS, NULL, "Weapons at the start.", .group = "Combat"},
    {WHOLE(rounds), 6, 1, 10000, NULL, "Shots in each weapon.", .group = "Combat"},
    {REAL(gun_range), 25, 0, 200, UNITS, "How far a weapon shoots.", LIVE("Combat")},
    {REAL(accuracy), 0.4, 0, 1, NULL, "The chance that a rested human's shot destroys a zombie.",
     LIVE("Combat")},
    {WHOLE(reload), 15, 1, 1000, "ticks", "Time between shots.", LIVE("Combat")},
    {SWITCH(stop_at_victory, true), "The run ends when one side is gone.", LIVE("Combat")},

    {WHOLE(rise_delay), 0, 0, 1000000, "ticks",
     "How long a bitten human lies as a corpse; 0 turns it at once.", LIVE("Corpses")},
    {REAL(meal), 2, 0, 100, RATE, "The energy a zombie gains by feeding on a corpse.",
     LIVE("Corpses")},

    {REAL(sound_attraction), 0, 0, 1, NULL, "How strongly sound draws zombies; 0 makes them deaf.",
     LIVE("Sound")},
    {REAL(footstep_range), 30, 0, 200, UNITS, "How far the fastest runner is heard.",
     LIVE("Sound")},
    {REAL(gunshot_range), 100, 0, 400, UNITS, "How far a shot is heard.", LIVE("Sound")},

    {REAL(movement_attraction), 1, 0, 2, NULL,
     "Scales the zombies' cohesion and alignment; at 0 they do not flock.", LIVE("Hordes")},
    {REAL(horde_gap), 8, 1, 50, UNITS, "Zombies this near each other count as one horde.",
     LIVE("Hordes")},
    {WHOLE(horde_size), 5, 2, 10000, NULL, "The fewest zombies that count as a horde.",
     LIVE("Hordes")},

    {REAL(chase_gain), 0.12, 0, 1, NULL, "How sharply a zombie turns to its prey.",
     LIVE("Steering")},
    {REAL(zombie_separation), 0.08, 0, 1, NULL, "A zombie's push away from one in reach.",
     LIVE("Steering")},
    {REAL(zombie_cohesion), 0.002, 0, 1, NULL, "A zombie's pull to the centre of its horde.",
     LIVE("Steering")},
    {REAL(zombie_alignment), 0.15, 0, 1, NULL, "How fast a zombie matches its horde's velocity.",
     LIVE("Steering")},
    {REAL(seek_gain), 0.2, 0, 1, NULL, "How sharply a human turns to food or safety.",
     LIVE("Steering")},
    {REAL(human_separation), 0.08, 0, 1, NULL, "A human's push away from anyone too near.",
     LIVE("Steering")},
    {REAL(human_cohesion), 0.001, 0, 1, NULL, "A human's pull to the centre of its group.",
     LIVE("Steering")},
    {REAL(family_cohesion), 0.008, 0, 1, NULL, "A human's pull to the centre of its family.",
     LIVE("Steering")},
    {REAL(human_alignment), 0.08, 0, 1, NULL, "How fast a human matches its group's velocity.",
     LIVE("Steering")},
    {REAL(flock_range), 15, 0, 200, UNITS,
     "Flocking heeds all this near, or else only the nearest in sight.", LIVE("Steering")},
    {REAL(stroll), 0.8, 0, 1, NULL, "Walking speed, as a share of top speed.", LIVE("Steering")},
    {REAL(restlessness), 0.12, 0, 1, "rad/tick", "The sharpest random turn while walking.",
     LIVE("Steering")},

    {SWITCH(from_one_place, false),
     "The zombies start together, and the layer arrival shows when they reach each street.",
     .group = "Start"},
    {REAL(start_x), 0.5, 0, 1, NULL, "Where they start, from 0 at the left to 1 at the right.",
     .group = "Start"},
    {REAL(start_y), 0.5, 0, 1, NULL, "Where they start, from 0 at the top to 1 at the bottom.",
     .group = "Start"},
};

enum {
    ON = 2, /* true, or a number that is not 0 */
};

static const ts_condition conditions[] = {
    {"foresight", "routing", ON},
    {"family", "family_size", ON},
    {"temperament", "family_size", ON},
    {"family_cohesion", "family_size", ON},
    {"melee_range", "combat", ON},
    {"human_strength", "combat", ON},
    {"strike_chance", "combat", ON},
    {"odds", "combat", ON},
    {"rounds", "combat", ON},
    {"rounds", "weapons", ON},
    {"gun_range", "combat", ON},
    {"gun_range", "weapons", ON},
    {"accuracy", "combat", ON},
    {"accuracy", "weapons", ON},
    {"reload", "combat", ON},
    {"reload", "weapons", ON},
    {"meal", "rise_delay", ON},
    {"footstep_range", "sound_attraction", ON},
    {"gunshot_range", "sound_attraction", ON},
    {"noise", "sound_attraction", ON},
    {"traps", "routing", ON},
    {"start_x", "from_one_place", ON},
    {"start_y", "from_one_place", ON},
    {"arrival", "from_one_place", ON},
    {0},
};

static double widest_query(const outbreak_params *p)
{
    const double radii[] = {p->zombie_sight,   p->human_sight, p->reach,
                            p->personal_space, p->melee_range, p->earshot};
    double widest = 1;
    for (int i = 0; i < TS_COUNT(radii); i++)
        widest = fmax(widest, radii[i]);
    return widest;
}

static bool configure(void *memory, ts_layout *layout, ts_error *error)
{
    (void)error;
    outbreak_params *p = memory;
    p->weapons_in_use = p->combat || p->weapons > 0;
    double loudest = fmax(p->footstep_range, p->weapons_in_use ? p->gunshot_range : 0);
    p->earshot = p->sound_attraction > 0 ? loudest : 0;

    layout->count[HUMAN] = (size_t)p->humans;
    layout->count[ZOMBIE] = (size_t)p->zombies;
    layout->count[FOOD] = (size_t)p->food;
    layout->count[WEAPON] = (size_t)p->weapons;
    layout->spot = 1;
    layout->range = widest_query(p);
    layout->max_move = fmax(fmax(p->human_speed, p->zombie_speed), 0.01);
    /* The eye follows a runner who covers about this many units a second. */
    layout->pace = fmin(ceil(27 / layout->max_move), 30);
    return true;
}

const ts_model ts_outbreak_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "outbreak",
    .summary = "Zombies form hordes and hunt humans, who flee, forage and may fight back.",
    .defaults = {.map = "maze", .arity = 5, .ticks = 1000},

    .params_size = sizeof(outbreak_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, outbreak_kinds),
    LIST(fields, field_count, outbreak_fields),
    LIST(actions, action_count, outbreak_actions),
    LIST(metrics, metric_count, outbreak_metrics),
    LIST(layers, layer_count, outbreak_layers),
    .tally_count = TALLY_COUNT,

    .configure = configure,
    .prepare = outbreak_prepare_escapes,
    .populate = outbreak_populate,
    .init = outbreak_init,
    .stages = {{.kinds = TS_KIND(HUMAN) | TS_KIND(ZOMBIE) | TS_KIND(CORPSE) | TS_KIND(REMAINS) |
                         TS_KIND(SPROUT),
                .decide = outbreak_decide}},
    .hit_wall = outbreak_hit_wall,
    .rule = outbreak_rule,
    .settle = outbreak_settle,
    .tally = outbreak_tally,
    .ignores_tile_tallies = true,
    .remember = outbreak_remember,
    .measure = outbreak_measure,
    .outcome = outbreak_outcome,
    .explain = outbreak_explain,
    .scenery = outbreak_mark_start,
    .conditions = conditions,
    .linked_by = "family",
    .blackboard_size = outbreak_arrivals_size,
};
