/* Runs the model of plugin.c through every function that a host has, and prints what it sees. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <tileswarm/patches.h>
#include <tileswarm/world.h>

static bool mow(ts_world *world, ts_error *error)
{
    ts_patch_grid grid = ts_world_patch_grid(world);
    double *grass = malloc((size_t)(grid.columns * grid.rows) * sizeof *grass);
    bool done = grass && ts_world_get_patches(world, 0, grass, error);
    for (int i = 0; done && i < grid.columns * grid.rows; i += 3)
        grass[i] /= grid.side;
    done = done && ts_world_set_patches(world, 0, grass, error);
    free(grass);
    return done;
}

static bool run(ts_world *world, ts_error *error)
{
    while (ts_world_tick(world) < 50 && !ts_world_outcome(world))
        if (!ts_world_step(world, error) || !mow(world, error) || ts_world_warning(world))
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
        world = ts_world_create(scenario, (ts_world_options){TS_PER_TILE, 10000, NULL}, &error);
    bool done = world && run(world, &error);
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    return !done;
}
