#include "cli/serve/limits.h"

#include "platform/machine.h"
#include <limits.h>

enum {
    AGENTS = 1000000,
    MEBIBYTES = 2048, /* for that many agents, or fewer */
    CLASSROOM_WORLDS = 40,
    CLASSROOM_AGENTS = 50000,
    CLASSROOM_MEBIBYTES = 256,
    CLASSROOM_IDLE_SECONDS = 3600,
    LEAST_MEBIBYTES = 32,
};

static bool read_classroom(const ts_args *args, ts_classroom *classroom, ts_error *error)
{
    static const char *const own[] = {"--max-worlds", "--idle"};
    static const char *const shared[] = {"--state", "--record"};
    bool wanted = ts_args_has(args, "--classroom");
    for (int i = 0; !wanted && i < TS_COUNT(own); i++)
        if (ts_args_has(args, own[i]))
            return ts_fail(error, TS_BAD_INPUT, "%s needs --classroom", own[i]);
    if (!wanted)
        return true;
    for (int i = 0; i < TS_COUNT(shared); i++)
        if (ts_args_has(args, shared[i]))
            return ts_fail(error, TS_BAD_INPUT,
                           "%s is for one shared world; in a classroom each visitor saves their "
                           "own from the page",
                           shared[i]);
    if (args->cluster)
        return ts_fail(error, TS_BAD_INPUT, "a classroom is one process; start it without mpirun");
    *classroom = (ts_classroom){CLASSROOM_WORLDS, .idle_seconds = CLASSROOM_IDLE_SECONDS};
    return ts_args_integer(args, "--max-worlds", 1, TS_MAX_WORLDS, &classroom->max_worlds, error) &&
           ts_args_real(args, "--idle", 0.1, 1e9, &classroom->idle_seconds, error);
}

/* It grows with --max-agents, and all worlds together stay within half of the machine's. */
static int default_mebibytes(int max_agents, int worlds)
{
    double wanted = worlds > 0 ? CLASSROOM_MEBIBYTES : MEBIBYTES;
    wanted = fmax(wanted, (double)MEBIBYTES * max_agents / AGENTS);
    double share = (double)(ts_ram_size() >> 20) / 2 / fmax(worlds, 1);
    return (int)fmax(fmin(wanted, share), LEAST_MEBIBYTES);
}

bool ts_serve_limits_read(const ts_args *args, ts_serve_limits *limits, ts_error *error)
{
    *limits = (ts_serve_limits){0};
    if (!read_classroom(args, &limits->classroom, error))
        return false;
    /* With a thread for each world, the kernel's fair shares are the worlds'. */
    int worlds = limits->classroom.max_worlds;
    int threads = worlds > 0 ? 1 : TS_PER_TILE_IF_SMALL;
    int max_agents = worlds > 0 ? CLASSROOM_AGENTS : AGENTS;
    if (!ts_args_integer(args, "--max-agents", 1, INT_MAX, &max_agents, error) ||
        !ts_args_threads(args, &threads, error))
        return false;
    int mebibytes = default_mebibytes(max_agents, worlds);
    if (!ts_args_integer(args, "--max-memory", 1, INT_MAX, &mebibytes, error))
        return false;
    limits->options = (ts_world_options){threads, (size_t)max_agents, args->cluster};
    limits->max_memory = (size_t)mebibytes << 20;
    return true;
}
