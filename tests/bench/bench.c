/*
 * `make bench`: the engine beside plain programs, as ratios within one run.
 *
 * Usage: bench [FILTER [PEER]]. Only the sections whose names contain FILTER run. PEER is a shell
 * command; it is given AGENTS SIZE SIGHT TICKS, and prints the seconds that its flock took.
 */
#include "bench/baselines.h"
#include "bench/lattices.h"
#include "io/scenario/scenario_file.h"
#include "world/setup/restore.h"
#include "world/viewer/kernels.h"

#include <stdarg.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The sides of a ratio take turns, and each keeps its best round: noise only ever slows. */
enum {
    ROUNDS = 5
};

typedef struct trial {
    const char *preset;
    char settings[512]; /* "key=value key=value" */
    int threads, ticks, seeds;
} trial;

static void require(bool held, const ts_error *error)
{
    if (!held) {
        fprintf(stderr, "bench: %s\n", error->message);
        exit(1);
    }
}

__attribute__((format(printf, 5, 6))) static trial
trial_of(const char *preset, int threads, int ticks, int seeds, const char *settings, ...)
{
    trial t = {preset, "", threads, ticks, seeds};
    va_list arguments;
    va_start(arguments, settings);
    vsnprintf(t.settings, sizeof t.settings, settings, arguments);
    va_end(arguments);
    return t;
}

static ts_scenario *scenario_for(trial t, int seed)
{
    ts_error error;
    ts_scenario *scenario = ts_scenario_preset(t.preset, &(ts_catalogue){0}, &error);
    require(scenario, &error);
    for (char *rest = t.settings, *value; (value = strsep(&rest, " "));) {
        const char *key = strsep(&value, "=");
        require(ts_scenario_set(scenario, key, value, &error), &error);
    }
    int index = ts_scenario_find(scenario, "seed", &error);
    require(ts_scenario_put(scenario, index, (ts_value){.number = seed}, &error), &error);
    return scenario;
}

static ts_world *world_for(trial t, int seed)
{
    ts_error error;
    ts_scenario *scenario = scenario_for(t, seed);
    ts_world *world = ts_world_create(scenario, (ts_world_options){.threads = t.threads}, &error);
    require(world, &error);
    ts_scenario_destroy(scenario);
    return world;
}

static void add(timing *total, timing more)
{
    total->agent_steps += more.agent_steps;
    total->seconds += more.seconds;
}

static timing step(ts_world *world, int ticks)
{
    ts_error error;
    double start = seconds_now();
    for (int tick = 0; tick < ticks && !ts_world_outcome(world); tick++)
        require(ts_world_step(world, &error), &error);
    return (timing){(double)ts_world_agent_steps(world), seconds_now() - start};
}

static timing engine(trial t)
{
    timing total = {0};
    for (int seed = 1; seed <= t.seeds; seed++) {
        ts_world *world = world_for(t, seed);
        add(&total, step(world, t.ticks));
        ts_world_destroy(world);
    }
    return total;
}

/* Rates are in million agent-steps a second. */
static void keep_best(double *rate, timing took)
{
    *rate = fmax(*rate, took.agent_steps / took.seconds / 1e6);
}

static void report(const char *what, double rate, const char *against, double base)
{
    printf("  %-34s %7.2f M/s", what, rate);
    if (base > 0)
        printf("  %5.2fx %s", rate / base, against);
    printf("\n");
    (void)fflush(stdout);
}

/* ---- Flocks ---- */

typedef struct flock {
    int agents, size, sight, ticks, seeds;
} flock;

static const flock LARGE = {400, 150, 15, 100, 10};
static const flock BIG = {150000, 2700, 14, 20, 1};

static trial boids(flock f, int threads, const char *update)
{
    return trial_of("boids", threads, f.ticks, f.seeds, "agents=%d size=%d sight=%d update=%s",
                    f.agents, f.size, f.sight, update);
}

static timing plain(flock f)
{
    timing total = {0};
    for (int seed = 1; seed <= f.seeds; seed++)
        add(&total, plain_flock(f.agents, f.size, f.sight, f.ticks, seed));
    return total;
}

static timing peer_flock(const char *peer, flock f)
{
    char text[4096];
    snprintf(text, sizeof text, "%s %d %d %d %d", peer, f.agents, f.size, f.sight, f.ticks);
    /* NOLINTNEXTLINE(cert-env33-c): running the user's command is the point */
    FILE *output = popen(text, "r");
    double seconds = output && fgets(text, sizeof text, output) ? strtod(text, NULL) : 0;
    require(output && pclose(output) == 0 && seconds > 0,
            &(ts_error){.message = "the PEER command must succeed and print its seconds"});
    return (timing){(double)f.agents * f.ticks, seconds};
}

static void compare_flock(flock f, const char *peer)
{
    double base = 0;
    double theirs = 0;
    double synchronous = 0;
    double ordered = 0;
    double two = 0;
    for (int round = 0; round < ROUNDS; round++) {
        keep_best(&base, plain(f));
        keep_best(&synchronous, engine(boids(f, 1, "synchronous")));
        keep_best(&ordered, engine(boids(f, 1, "ordered")));
        if (f.agents > LARGE.agents)
            keep_best(&two, engine(boids(f, 2, "synchronous")));
        if (peer && round < 2)
            keep_best(&theirs, peer_flock(peer, f));
    }
    printf(" %d agents, size %d, sight %d, %d ticks\n", f.agents, f.size, f.sight, f.ticks);
    report("plain cell list", base, "", 0);
    report("synchronous", synchronous, "the cell list", base);
    report("ordered", ordered, "the cell list", base);
    if (two > 0)
        report("synchronous, two threads", two, "one thread", synchronous);
    if (peer) {
        report("peer", theirs, "", 0);
        report("synchronous", synchronous, "the peer", theirs);
        report("ordered", ordered, "the peer", theirs);
    }
}

static void flocks(const char *peer)
{
    compare_flock((flock){200, 100, 5, 100, 20}, peer);
    compare_flock(LARGE, peer);
    compare_flock(BIG, peer);
}

static void growth(const char *peer)
{
    (void)peer;
    double usual = 0;
    double tenfold = 0;
    for (int round = 0; round < 2; round++) {
        keep_best(&usual, engine(boids(BIG, 1, "synchronous")));
        keep_best(&tenfold, engine(boids((flock){1500000, 8538, 14, 20, 1}, 1, "synchronous")));
    }
    report("1,500,000 boids, one thread", tenfold, "150,000", usual);
}

static void kernels(const char *peer)
{
    (void)peer;
    double base = 0;
    double rates[3] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        keep_best(&base, plain(LARGE));
        for (int i = 0; i < TS_COUNT(rates) && ts_kernels_at(i); i++) {
            setenv("TILESWARM_KERNELS", ts_kernels_at(i)->name, 1);
            keep_best(&rates[i], engine(boids(LARGE, 1, "synchronous")));
        }
    }
    unsetenv("TILESWARM_KERNELS");
    for (int i = 0; i < TS_COUNT(rates) && ts_kernels_at(i); i++) {
        report(ts_kernels_at(i)->name, rates[i], "the cell list, 400 agents", base);
        if (i > 0)
            report("", rates[i], ts_kernels_at(0)->name, rates[0]);
    }
}

/* Spreads the boids over a corner of three tiles by two, out of nine by nine. */
static bool bunch(void *chance, size_t index, ts_agent *agent, ts_error *error)
{
    (void)error;
    double tile = BIG.size / 9.0;
    agent->id = (uint32_t)index;
    agent->position = (ts_vec){3 * tile * erand48(chance), 2 * tile * erand48(chance), 0};
    agent->velocity = ts_heading(2 * TS_PI * erand48(chance));
    return true;
}

static void bunched(const char *peer)
{
    (void)peer;
    double rates[2] = {0};
    ts_scenario *scenario = scenario_for(boids(BIG, 1, "synchronous"), 1);
    for (int round = 0; round < 2 * ROUNDS; round++) {
        ts_error error;
        unsigned short chance[3] = {1, 2, 3};
        ts_saved_world saved = {scenario,
                                {.next_id = (uint32_t)BIG.agents, .arity = 9},
                                (size_t)BIG.agents,
                                bunch,
                                .context = chance};
        ts_world *world =
            ts_world_restore(&saved, (ts_world_options){.threads = 1 + round % 2}, &error);
        require(world, &error);
        keep_best(&rates[round % 2], step(world, 10));
        ts_world_destroy(world);
    }
    ts_scenario_destroy(scenario);
    report("150,000 boids on 6 tiles of 81", rates[0], "", 0);
    report("two threads", rates[1], "one thread", rates[0]);
}

/* ---- Outbreaks ---- */

static trial outbreak(int arity, int agents, int ticks)
{
    return trial_of("outbreak", 2, ticks, 1, "map=blocks arity=%d humans=%d zombies=%d", arity,
                    agents - agents / 20, agents / 20);
}

static void small_outbreak(const char *peer)
{
    (void)peer;
    double workers = 0;
    double seconds = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        keep_best(&workers, engine(outbreak(10, 350, 1000)));
        seconds =
            fmin(seconds, engine(trial_of("outbreak", TS_PER_TILE, 200, 1, "arity=10")).seconds);
    }
    report("350 agents, arity 10, two workers", workers, "", 0);
    printf("  %-34s %7.0f ticks/s\n", "the preset at arity 10, per-tile", 200 / seconds);
}

static bool copy_agent(void *world, size_t index, ts_agent *agent, ts_error *error)
{
    return ts_world_find(world, (uint32_t)index, agent) ||
           ts_fail(error, TS_FAILED, "agent %zu is missing", index);
}

/* Has the scenario use a map that repeats this one, so many times as wide and as high. */
static void repeat_map(ts_scenario *scenario, const ts_map *part, double times)
{
    ts_error error;
    int side = (int)lround(part->width * times);
    ts_map *map = ts_map_create(side, side, &error);
    require(map, &error);
    for (int row = 0; row < side; row++) {
        for (int column = 0; column < side; column++) {
            ts_cell_box cell = {column % part->width, row % part->height, 1, 1};
            ts_map_set_wall(map, column, row, ts_map_any_wall(part, cell));
        }
    }
    require(ts_scenario_use_map(scenario, map, "town", &error), &error);
    ts_map_release(map);
}

/* The same people on the same streets, alone and in the corner of a town ten times the area. */
static void sparse_outbreak(const char *peer)
{
    (void)peer;
    enum {
        AGENTS = 20000,
        ARITY = 45,
        TOWN_ARITY = 142,
        TICKS = 100
    };
    double filled = 0;
    double gathered = 0;
    for (int round = 0; round < ROUNDS; round++) {
        ts_error error;
        ts_world *district = world_for(outbreak(ARITY, AGENTS, TICKS), 1);
        ts_scenario *scenario = scenario_for(outbreak(TOWN_ARITY, AGENTS, TICKS), 1);
        repeat_map(scenario, ts_world_map(district), (double)TOWN_ARITY / ARITY);
        ts_saved_world saved = {scenario, ts_world_progress(district), AGENTS, copy_agent,
                                .context = district};
        saved.progress.arity = TOWN_ARITY;
        ts_world *whole = ts_world_restore(&saved, (ts_world_options){.threads = 2}, &error);
        require(whole, &error);
        keep_best(&filled, step(district, TICKS));
        keep_best(&gathered, step(whole, TICKS));
        ts_world_destroy(district);
        ts_world_destroy(whole);
        ts_scenario_destroy(scenario);
    }
    report("20,000 in a tenth of a town", gathered, "", 0);
    report("in a world that they fill", filled, "the former", gathered);
}

static double resident_bytes(void)
{
    char text[128] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    require(file && fgets(text, sizeof text, file) && fclose(file) == 0,
            &(ts_error){.message = "cannot read /proc/self/statm"});
    return strtod(strchr(text, ' '), NULL) * (double)sysconf(_SC_PAGESIZE);
}

static void large_outbreak(const char *peer)
{
    (void)peer;
    enum {
        TICKS = 50,
        MILLION = 1000000
    };
    double base = 0;
    double usual = 0;
    double million = 0;
    double set_up = INFINITY;
    double resident = 0;
    for (int round = 0; round < 2; round++) {
        double start = seconds_now();
        ts_world *world = world_for(outbreak(316, MILLION, TICKS), 1);
        set_up = fmin(set_up, seconds_now() - start);
        keep_best(&million, step(world, TICKS));
        resident = round == 0 ? resident_bytes() : resident;
        ts_world_destroy(world);
        keep_best(&base, plain(BIG));
        keep_best(&usual, engine(outbreak(100, 100000, TICKS)));
    }
    report("plain cell list, 150,000 boids", base, "", 0);
    report("100,000 agents, two threads", usual, "the cell list", base);
    report("1,000,000 agents, two threads", million, "100,000", usual);
    printf("  %-34s %7.0f bytes an agent, set up in %.2f s\n", "", resident / MILLION, set_up);
}

/* The command keeps more than a world does, so it is weighed itself. */
static void weigh_command(const char *peer)
{
    (void)peer;
    struct rusage usage;
    /* NOLINTNEXTLINE(cert-env33-c): the command is fixed */
    int status = system("\"$TILESWARM\" run outbreak --set map=blocks --set arity=316 --set "
                        "humans=950000 --set zombies=50000 --ticks 20 --threads 2 >/dev/null");
    require(status == 0 && getrusage(RUSAGE_CHILDREN, &usage) == 0,
            &(ts_error){.message = "TILESWARM must name the program"});
    printf("  %-34s %7.0f MB at most\n", "an outbreak of 1,000,000",
           (double)usage.ru_maxrss * 1024 / 1e6);
}

/* ---- Pursuit ---- */

/* Those of plain_pursuit.c. */
#define PLAIN_RULES                                                                                \
    "collisions=one-sided pushes_between=centres human_push=4 victim_repels=as-zombie "            \
    "zombies_move=first start_spacing=0.3 start_grown=false"

static void pursuit(const char *peer)
{
    (void)peer;
    enum {
        TICKS = 40000,
        SEEDS = 10
    };
    double base = 0;
    double ours = 0;
    for (int round = 0; round < ROUNDS; round++) {
        timing total = {0};
        for (int seed = 1; seed <= SEEDS; seed++)
            add(&total, plain_pursuit(50, TICKS, seed));
        keep_best(&base, total);
        keep_best(&ours, engine(trial_of("pursuit", 1, TICKS, SEEDS, "humans=50 " PLAIN_RULES)));
    }
    report("plain all pairs, 50 humans", base, "", 0);
    report("one thread", ours, "all pairs", base);
}

/* ---- Scent ---- */

/* One zombie in six, and some 18 agents a tile. */
static trial scent(int agents, int ticks, const char *far_field)
{
    return trial_of("scent", 1, ticks, 1, "p1=0.9 humans=%d zombies=%d arity=%.0f far_field=%s",
                    agents - agents / 6, agents / 6, 13 * sqrt(agents / 3000.0), far_field);
}

static void scent_growth(const char *peer)
{
    (void)peer;
    static const int agents[] = {3000, 30000, 100000};
    static const char *const methods[] = {"pyramid", "tiles"};
    for (int method = 0; method < TS_COUNT(methods); method++) {
        double rates[TS_COUNT(agents)] = {0};
        for (int round = 0; round < (method == 0 ? ROUNDS : 1); round++)
            for (int i = 0; i < TS_COUNT(agents); i++)
                keep_best(&rates[i], engine(scent(agents[i], i == 0 ? 10 : 1, methods[method])));
        for (int i = 0; i < TS_COUNT(agents); i++)
            printf("  %-8s %6d agents %7.1f us an agent-step  %5.2fx the cost at 3,000\n",
                   methods[method], agents[i], 1 / rates[i], rates[0] / rates[i]);
    }
}

int main(int argc, char **argv)
{
    /* Those that weigh a process are first, so that it holds nothing else. */
    static const struct {
        const char *name;
        void (*run)(const char *peer);
    } sections[] = {
        {"memory of `run`", weigh_command},
        {"large outbreak", large_outbreak},
        {"small outbreak", small_outbreak},
        {"sparse outbreak", sparse_outbreak},
        {"flocks", flocks},
        {"bunched", bunched},
        {"growth", growth},
        {"kernels", kernels},
        {"pursuit", pursuit},
        {"scent", scent_growth},
        {"lattices, public cases", bench_public_cases},
        {"lattices, large meadow", bench_large_meadow},
    };
    for (int i = 0; i < TS_COUNT(sections); i++) {
        if (argc < 2 || strstr(sections[i].name, argv[1])) {
            printf("%s\n", sections[i].name);
            sections[i].run(argc > 2 && *argv[2] ? argv[2] : NULL);
        }
    }
    return 0;
}
