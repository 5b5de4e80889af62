#include "world/social/first_links.h"

#include "runtime/error.h"
#include "scenario/inputs.h"
#include "world/social/networks.h"
#include "world/social/pairs.h"
#include "world/social/relations.h"
#include "world/social/remote/copies.h"
#include "world/social/remote/questions.h"

#include <stdio.h>

/* The parameter that gives a set its file, or -1. */
static int file_of(const ts_world *world, int set)
{
    const ts_scenario *scenario = world->plan.scenario;
    for (int i = 0; i < ts_scenario_param_count(scenario); i++)
        if (ts_scenario_input(scenario, i) &&
            ts_input_set(world->model, ts_scenario_param(scenario, i)->name) == set)
            return i;
    return -1;
}

static bool replace_by_file(ts_world *world, int set, int param, ts_error *error)
{
    const ts_scenario *scenario = world->plan.scenario;
    const ts_pair_list *list = (const ts_pair_list *)ts_scenario_input(scenario, param)->bytes;
    ts_pairs pairs = ts_pairs_in(list);
    ts_open_questions(world);
    bool sound = ts_check_pairs(world, set, &pairs, ts_lines_in(list), error);
    ts_close_questions(world);
    if (!sound) {
        const char *key = ts_scenario_param(scenario, param)->name;
        snprintf(error->key, sizeof error->key, "%.63s", key);
        return ts_error_prefix(error, "%s: %s", key, ts_scenario_get(scenario, param).text);
    }
    ts_ask_for_pairs(world, set, &pairs, 0, pairs.count);
    return ts_amend_by_backlog(world, 1U << set) || ts_world_sound(world, error);
}

static bool make_first_links(ts_world *world, ts_error *error)
{
    for (int set = 0; set < world->model->link_count; set++)
        if (file_of(world, set) < 0 && !ts_make_network(world, set))
            return ts_world_sound(world, error);
    if (!ts_amend_by_backlog(world, 0))
        return ts_world_sound(world, error);
    for (int set = 0; set < world->society->relation_count; set++)
        if (file_of(world, set) >= 0 && !replace_by_file(world, set, file_of(world, set), error))
            return false;
    return true;
}

bool ts_society_start(ts_world *world, bool fresh, ts_error *error)
{
    ts_society *society = world->society;
    if (!ts_roster_rebuild(world))
        return ts_world_sound(world, error);
    if (society->roster.living_count != ts_world_population(world))
        return ts_fail(error, TS_BAD_INPUT, "two saved agents have the same id");
    if (fresh && !make_first_links(world, error))
        return false;
    ts_outdate_copies(world, TS_SEATS_CHANGED | TS_LINKS_CHANGED);
    society->started = ts_forget_group_sums(world);
    ts_free_notes(world); /* a set-up asks for far more than a tick does */
    return ts_world_sound(world, error);
}
