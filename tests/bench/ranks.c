/* Usage: [mpirun -n N] bench-ranks THREADS AGENTS. Steps a flock at the benchmark's density and
 * prints what a tick took. Each rank also prints its peak memory. */
#include "bench/baselines.h"
#include "world/ranks/follower.h"

#include <math.h>
#include <sys/resource.h>

enum {
    TICKS = 20
};

static const ts_model *find_model(const void *catalogue, const char *name, ts_error *error)
{
    (void)catalogue, (void)error;
    return ts_model_find(name);
}

static void follow(ts_cluster *cluster)
{
    ts_follower follower = {cluster, find_model, NULL, NULL};
    ts_buffer order = {0};
    do {
        ts_cluster_receive(cluster, 0, &order);
        ts_follower_obey(&follower, order.data);
    } while (follower.worlds);
    ts_buffer_free(&order);
}

static bool lead(ts_world_options options, const char *agents, ts_error *error)
{
    char size[32];
    snprintf(size, sizeof size, "%.0f", sqrt(strtod(agents, NULL) * 50));
    ts_scenario *scenario = ts_scenario_create(ts_model_find("boids"), error);
    bool sound = scenario && ts_scenario_set(scenario, "agents", agents, error) &&
                 ts_scenario_set(scenario, "size", size, error);
    ts_world *world = sound ? ts_world_create(scenario, options, error) : NULL;
    ts_scenario_destroy(scenario);

    double start = seconds_now();
    for (int tick = 0; world && sound && tick < TICKS; tick++)
        sound = ts_world_step(world, error);
    if (world && sound)
        printf("seconds %g\nrelayBytes %g\nrelaySeconds %g\narity %d\n",
               (seconds_now() - start) / TICKS, (double)ts_world_relay_cost(world).bytes / TICKS,
               ts_world_relay_cost(world).seconds / TICKS, ts_world_layout(world)->arity);
    ts_world_destroy(world);
    return world && sound;
}

int main(int argc, char **argv)
{
    ts_error error = {.message = "usage: bench-ranks THREADS AGENTS"};
    ts_cluster *cluster = NULL;
    bool sound = argc == 3 && ts_cluster_join(&cluster, &error);
    if (sound && cluster && cluster->rank > 0)
        follow(cluster);
    else if (sound)
        sound =
            lead((ts_world_options){(int)strtol(argv[1], NULL, 10), 0, cluster}, argv[2], &error);
    if (!sound)
        fprintf(stderr, "bench-ranks: %s\n", error.message);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("kilobytes %ld\n", usage.ru_maxrss);
    if (cluster)
        cluster->leave(cluster);
    return !sound;
}
