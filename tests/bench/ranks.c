/* Usage: [mpirun -n N] bench-ranks THREADS AGENTS [bunched]. Steps a flock at the benchmark's
 * density, which fills its world or one quarter of it, and prints what a tick took. Each rank also
 * prints its peak memory, how much of that came with the world, and what it sent. */
#include "bench/baselines.h"
#include "world/ranks/follower.h"

#include <math.h>
#include <sys/resource.h>

enum {
    TICKS = 20
};

static ts_model flock;

static const ts_model *find_model(const void *catalogue, const char *name, ts_error *error)
{
    (void)catalogue, (void)name, (void)error;
    return &flock;
}

static bool fill_a_quarter(ts_context *context, ts_error *error)
{
    double side = context->layout->width / 2;
    for (size_t i = 0; i < context->layout->count[0]; i++) {
        ts_vec at = {side * ts_random(context), side * ts_random(context), 0};
        if (!ts_place(context, 0, at))
            return ts_fail(error, TS_FAILED, "no room for boid %zu", i);
    }
    return true;
}

static void print_sent(ts_relay_cost cost)
{
    printf("relayBytes %g\n", (double)cost.bytes / TICKS);
}

static void follow(ts_cluster *cluster)
{
    ts_follower follower = {cluster, .find_model = find_model};
    ts_buffer order = {0};
    ts_relay_cost cost = {0};
    do {
        if (follower.worlds)
            cost = ts_world_relay_cost(follower.worlds);
        ts_cluster_receive(cluster, 0, &order);
        ts_follower_obey(&follower, order.data);
    } while (follower.worlds);
    print_sent(cost);
    ts_buffer_free(&order);
}

static bool lead(ts_world_options options, const char *agents, bool bunched, ts_error *error)
{
    char size[32];
    snprintf(size, sizeof size, "%.0f", sqrt(strtod(agents, NULL) * (bunched ? 200 : 50)));
    ts_scenario *scenario = ts_scenario_create(&flock, error);
    bool sound = scenario && ts_scenario_set(scenario, "agents", agents, error) &&
                 ts_scenario_set(scenario, "size", size, error);
    ts_world *world = sound ? ts_world_create(scenario, options, error) : NULL;
    ts_scenario_destroy(scenario);

    double start = seconds_now();
    for (int tick = 0; world && sound && tick < TICKS; tick++)
        sound = ts_world_step(world, error);
    if (world && sound) {
        printf("seconds %g\n", (seconds_now() - start) / TICKS);
        print_sent(ts_world_relay_cost(world));
    }
    ts_world_destroy(world);
    return world && sound;
}

static long peak_kilobytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

int main(int argc, char **argv)
{
    ts_error error = {.message = "usage: bench-ranks THREADS AGENTS [bunched]"};
    ts_cluster *cluster = NULL;
    bool bunched = argc == 4;
    flock = *ts_model_find("boids");
    if (bunched)
        flock.populate = fill_a_quarter;
    bool sound = (argc == 3 || bunched) && ts_cluster_join(&cluster, &error);
    long at_start = peak_kilobytes();
    if (sound && cluster && cluster->rank > 0)
        follow(cluster);
    else if (sound)
        sound = lead((ts_world_options){(int)strtol(argv[1], NULL, 10), 0, cluster}, argv[2],
                     bunched, &error);
    if (!sound)
        fprintf(stderr, "bench-ranks: %s\n", error.message);
    printf("kilobytes %ld\nworldKilobytes %ld\n", peak_kilobytes(), peak_kilobytes() - at_start);
    if (cluster)
        cluster->leave(cluster);
    return !sound;
}
