#include "cli/run/pace.h"

#include "cli/console.h"
#include "platform/clock.h"
#include "world/plan/cost.h"
#include "world/plan/limit.h"
#include "world/world.h"

/* Only a tick that is copied first can be stopped. The copy is quick, but nearly doubles a large
 * world's memory. So that is spared unless a tick takes many times as long as a checkpoint. */
static const double QUICK_SECONDS = 0.1;
static const double QUICK_SECONDS_AN_AGENT = 10e-6;

enum {
    FEW_AGENTS = 200000, /* whose copy takes little memory */
};

void ts_run_pace_foresee(ts_run_pace *pace, const ts_scenario *scenario, ts_world_options options)
{
    ts_cost cost;
    ts_error warning; /* any refusal is the set-up's to report */
    if (!ts_world_estimate(scenario, options, pace->max_memory, &cost, &warning))
        return;
    pace->seconds = pace->cpu_seconds = cost.seconds;
    if (ts_cost_warns(cost, &warning))
        ts_note("warning: %s", warning.message);
}

static bool is_worth_a_copy(const ts_run_pace *pace, size_t population)
{
    bool is_slow = pace->seconds > QUICK_SECONDS &&
                   (population <= FEW_AGENTS ||
                    pace->cpu_seconds > QUICK_SECONDS_AN_AGENT * (double)population);
    if (pace->first_population == 0)
        return is_slow || population <= FEW_AGENTS;
    /* A population that outgrows its limit fails the tick, and the one before is worth saving. */
    size_t limit =
        pace->max_agents ? pace->max_agents : ts_usual_agent_limit(pace->first_population);
    bool is_booming = population > pace->first_population && population > limit / 4;
    return is_slow || (is_booming && pace->keeps_checkpoint);
}

/* A large world is judged by CPU time, lest a busy machine make it seem slow. For a small one,
 * reading that clock would cost more than a tick. */
static double cpu_clock(size_t population)
{
    return population > FEW_AGENTS ? ts_process_seconds() : 0;
}

bool ts_run_pace_step(ts_run_pace *pace, ts_world *world, bool *undone, ts_error *error)
{
    size_t population = ts_world_population(world);
    bool copies = is_worth_a_copy(pace, population);
    ts_world_oversee(world,
                     (ts_oversight){copies ? ts_stop_flag(pace->stop) : NULL, pace->max_memory});
    if (pace->first_population == 0)
        pace->first_population = population > 0 ? population : 1;

    *undone = false;
    double cpu_before = cpu_clock(population);
    double before = ts_clock_seconds();
    bool stepped =
        copies ? ts_world_step_or_undo(world, undone, error) : ts_world_step(world, error);
    pace->seconds = ts_clock_seconds() - before;
    pace->cpu_seconds = cpu_clock(population) - cpu_before;
    ts_world_oversee(world, (ts_oversight){.max_memory = pace->max_memory});
    return stepped;
}
