/* Runs a built-in model inside another program, and prints its metrics after 100 ticks. */
#include <inttypes.h>
#include <stdio.h>
#include <tileswarm/world.h>

static bool run(ts_world *world, const ts_model *model, ts_error *error)
{
    while (ts_world_tick(world) < 100 && !ts_world_outcome(world))
        if (!ts_world_step(world, error))
            return false;

    double metrics[TS_MAX_METRICS];
    if (!ts_world_measure(world, metrics, error))
        return false;
    for (int i = 0; i < model->metric_count; i++)
        printf("%s %g\n", model->metrics[i].name, metrics[i]);
    printf("hash %016" PRIx64 "\n", ts_world_hash(world));
    return true;
}

int main(void)
{
    ts_error error = {0};
    const ts_model *model = ts_model_find("outbreak");
    ts_scenario *scenario = ts_scenario_create(model, &error);
    ts_world *world = NULL;
    if (scenario && ts_scenario_set(scenario, "zombies", "20", &error))
        world = ts_world_create(scenario, (ts_world_options){.threads = TS_ALL_CPUS}, &error);

    bool done = world && run(world, model, &error);
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    return done ? 0 : (int)error.status;
}
