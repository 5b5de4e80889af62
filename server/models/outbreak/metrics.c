#include "metrics.h"

#include "family.h"
#include "models/common/clusters.h"
#include "spread.h"

#include <string.h>

/* The model's memory */
enum {
    EVER_DESTROYED,
    HAD_HUMANS,
    HAD_ZOMBIES
};

#define POPULATION "Population"
#define SWARMING "Swarming"
#define SUPPLIES "Supplies"
#define HUMANS "What humans are doing"
#define ZOMBIES "What zombies are doing"
#define SURVIVAL "Survivors by family"

const ts_metric outbreak_metrics[METRIC_COUNT] = {
    [METRIC_HUMANS] = {"humans", NULL, "Humans alive.", POPULATION, "human"},
    [METRIC_ZOMBIES] = {"zombies", NULL, "Zombies on their feet.", POPULATION, "zombie"},
    [METRIC_CORPSES] = {"corpses", NULL, "Bitten humans yet to rise.", POPULATION, "corpse"},
    [METRIC_DESTROYED] = {"destroyed", NULL, "Zombies destroyed so far.", POPULATION, "remains"},
    [METRIC_HORDES] = {"hordes", NULL, "Linked groups of at least horde_size zombies.", NULL,
                       "zombie"},
    [METRIC_LARGEST_HORDE] = {"largest_horde", NULL, "The share of zombies in the largest horde.",
                              .chart = SWARMING},
    [METRIC_IN_HORDES] = {"in_hordes", NULL, "The share of zombies in any horde.",
                          .chart = SWARMING},
    [METRIC_ALIGNMENT] = {"alignment", NULL, "From 0 to 1, how far each horde heads one way.",
                          .chart = SWARMING},
    [METRIC_FOOD] = {"food", NULL, "Food ready to eat.", SUPPLIES, "food"},
    [METRIC_SPROUTS] = {"sprouts", NULL, "Food that is growing back.", SUPPLIES, "sprout"},
    [METRIC_WEAPONS] = {"weapons", NULL, "Weapons on the ground.", SUPPLIES, "weapon"},
    [METRIC_ARMED] = {"armed", NULL, "Humans with rounds left.", SUPPLIES, "human"},
    [METRIC_HUNGRY] = {"hungry", NULL, "Humans who are hungry.", HUMANS, "food"},
    [METRIC_FLEEING] = {"fleeing", NULL, "Humans running from a zombie.", HUMANS, "human"},
    [METRIC_CHASING] = {"chasing", NULL, "Zombies after a human in sight.", ZOMBIES, "zombie"},
    [METRIC_HUNTING] = {"hunting", NULL, "Zombies after a human they heard or lost sight of.",
                        .chart = ZOMBIES},
    [METRIC_STUCK] = {"stuck", NULL, "Hunting zombies that a wall has stopped.", .chart = ZOMBIES},
    [METRIC_FEEDING] = {"feeding", NULL, "Zombies feeding on a corpse.", ZOMBIES, "corpse"},
    [METRIC_CAUTIOUS] = {"cautious", NULL, "Survivors of cautious families.", .chart = SURVIVAL},
    [METRIC_FORAGING] = {"foraging", NULL, "Survivors of foraging families.", .chart = SURVIVAL},
    [METRIC_FIGHTING] = {"fighting", NULL, "Survivors of fighting families.", .chart = SURVIVAL},
    [METRIC_FAMILIES] = {"families", NULL, "Families with a survivor.", NULL, "human"},
};

void outbreak_tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    const outbreak_params *p = context->params;
    uint32_t doing[ACTION_COUNT] = {0};
    for (size_t i = 0; i < agents->count; i++) {
        doing[agents->action[i]]++;
        if (agents->kind[i] != HUMAN)
            continue;
        tallies[TALLY_HUNGRY] += agents->field[FULLNESS][i] <= p->hungry_at;
        if (p->weapons_in_use)
            tallies[TALLY_ARMED] += agents->field[ROUNDS][i] > 0;
        if (p->family_size > 0)
            tallies[TALLY_TEMPERAMENT + outbreak_temperament(p, agents->id[i])]++;
    }
    tallies[TALLY_BITTEN] += doing[BITTEN];
    tallies[TALLY_DESTROYED] += doing[DESTROYED];
    tallies[TALLY_FLEEING] += doing[FLEEING] + doing[ESCAPING];
    tallies[TALLY_CHASING] += doing[CHASING] + doing[BITING];
    tallies[TALLY_HUNTING] += doing[HUNTING] + doing[STUCK];
    tallies[TALLY_STUCK] += doing[STUCK];
    tallies[TALLY_FEEDING] += doing[FEEDING];
}

/* A corpse will rise, so it counts for the zombies. */
static size_t undead(const ts_totals *totals)
{
    return totals->count[ZOMBIE] + totals->count[CORPSE];
}

/* The events count too: an agent can be dropped in and fall within one tick. */
void outbreak_remember(ts_context *context, const ts_totals *totals, double *memory)
{
    outbreak_note_arrivals(context);
    memory[EVER_DESTROYED] += totals->tally[TALLY_DESTROYED];
    if (totals->count[HUMAN] > 0 || totals->tally[TALLY_BITTEN] > 0)
        memory[HAD_HUMANS] = true;
    if (undead(totals) > 0 || totals->tally[TALLY_DESTROYED] > 0)
        memory[HAD_ZOMBIES] = true;
}

const char *outbreak_outcome(const ts_context *context, const ts_totals *totals)
{
    const outbreak_params *p = context->params;
    bool humans_lost = context->memory[HAD_HUMANS] != 0 && totals->count[HUMAN] == 0;
    bool zombies_lost = context->memory[HAD_ZOMBIES] != 0 && undead(totals) == 0;
    if (!p->stop_at_victory || !(humans_lost || zombies_lost))
        return NULL;
    if (humans_lost && zombies_lost)
        return "Nobody is left";
    return humans_lost ? "The zombies win" : "The humans win";
}

static void measure_hordes(ts_context *context, double *metrics)
{
    const outbreak_params *p = context->params;
    ts_agents zombies = ts_everyone(context, TS_KIND(ZOMBIE));
    ts_clusters hordes = ts_find_clusters(context, &zombies, p->horde_gap, (size_t)p->horde_size);
    double all = zombies.count > 0 ? (double)zombies.count : NAN;
    metrics[METRIC_HORDES] = (double)hordes.count;
    metrics[METRIC_LARGEST_HORDE] = (double)hordes.largest / all;
    metrics[METRIC_IN_HORDES] = (double)hordes.members / all;
    metrics[METRIC_ALIGNMENT] = hordes.order;
}

static double count_families(ts_context *context)
{
    const outbreak_params *p = context->params;
    ts_agents humans = ts_everyone(context, TS_KIND(HUMAN));
    size_t limit = 1;
    for (size_t i = 0; i < humans.count; i++)
        if (outbreak_family(p, humans.id[i]) >= limit)
            limit = outbreak_family(p, humans.id[i]) + 1;
    bool *counted = ts_scratch(context, limit * sizeof *counted);
    if (!counted)
        return NAN;

    memset(counted, 0, limit * sizeof *counted);
    double families = 0;
    for (size_t i = 0; i < humans.count; i++) {
        size_t family = outbreak_family(p, humans.id[i]);
        families += !counted[family];
        counted[family] = true;
    }
    return families;
}

static void measure_families(ts_context *context, const ts_totals *totals, double *metrics)
{
    const outbreak_params *p = context->params;
    bool any = p->family_size > 0;
    const double *survivors = &totals->tally[TALLY_TEMPERAMENT];
    metrics[METRIC_CAUTIOUS] = any ? survivors[CAUTIOUS] : NAN;
    metrics[METRIC_FORAGING] = any ? survivors[FORAGING] : NAN;
    metrics[METRIC_FIGHTING] = any ? survivors[FIGHTING] : NAN;
    metrics[METRIC_FAMILIES] = any ? count_families(context) : NAN;
}

void outbreak_measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    metrics[METRIC_HUMANS] = (double)totals->count[HUMAN];
    metrics[METRIC_ZOMBIES] = (double)totals->count[ZOMBIE];
    metrics[METRIC_CORPSES] = (double)totals->count[CORPSE];
    metrics[METRIC_DESTROYED] = context->memory[EVER_DESTROYED];
    metrics[METRIC_FOOD] = (double)totals->count[FOOD];
    metrics[METRIC_SPROUTS] = (double)totals->count[SPROUT];
    metrics[METRIC_WEAPONS] = (double)totals->count[WEAPON];
    metrics[METRIC_ARMED] = totals->tally[TALLY_ARMED];
    metrics[METRIC_HUNGRY] = totals->tally[TALLY_HUNGRY];
    metrics[METRIC_FLEEING] = totals->tally[TALLY_FLEEING];
    metrics[METRIC_CHASING] = totals->tally[TALLY_CHASING];
    metrics[METRIC_HUNTING] = totals->tally[TALLY_HUNTING];
    metrics[METRIC_STUCK] = totals->tally[TALLY_STUCK];
    metrics[METRIC_FEEDING] = totals->tally[TALLY_FEEDING];
    measure_hordes(context, metrics);
    measure_families(context, totals, metrics);
}
