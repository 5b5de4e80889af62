/* Runs the model of plugin.c through every function of world.h, and prints what it sees. */
#include <inttypes.h>
#include <stdio.h>
#include <tileswarm/world.h>

static bool run(ts_world *world, ts_error *error)
{
    while (ts_world_tick(world) < 50 && !ts_world_outcome(world))
        if (!ts_world_step(world, error))
            return false;

    double metrics[TS_MAX_METRICS];
    if (!ts_world_measure(world, metrics, error))
        return false;
    printf("hash %016" PRIx64 ", energy %.17g\n", ts_world_hash(world), metrics[1]);
    for (int tile = 0; tile < ts_world_tile_count(world); tile++) {
        ts_agents all = ts_world_agents(world, tile);
        for (size_t i = 0; i < all.count; i++)
            if (all.id[i] % 20 == 0)
                printf("tile %d: %" PRIu32 " %d %d %.17g %.17g %.17g\n", tile, all.id[i],
                       all.kind[i], all.action[i], all.x[i], all.vy[i], all.field[0][i]);
    }
    return true;
}

int main(void)
{
    const ts_model *boids = ts_model_find("boids");
    printf("%s %d %s %s\n", boids->name, boids->periodic, boids->kinds[0].name,
           boids->metrics[0].name);

    ts_error error = {0};
    ts_scenario *scenario = ts_scenario_create(&ts_plugin_model, &error);
    if (!scenario)
        return 1;
    if (!ts_scenario_set(scenario, "speed", "9", &error))
        printf("refused %s with status %d\n", error.key, (int)error.status);
    ts_world *world = NULL;
    if (ts_scenario_set(scenario, "gait", "jumpy", &error))
        world = ts_world_create(scenario, (ts_world_options){TS_PER_TILE, 1000, NULL}, &error);
    bool done = world && run(world, &error);
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    return !done;
}
