#include "cli/process/ranks.h"

#include "cli/console.h"
#include "cli/process/crash.h"
#include "study/runs/remote.h"
#include "world/ranks/follower.h"

#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define WAY_OUT "To run each as a job of its own, set TILESWARM_MPI=0"

/* ---- Joining ---- */

/* Starting MPI takes a second, works once in a task, and waits for every other task to do so. */
static bool only_prints(char *const *words)
{
    static const char *const commands[] = {"--version", "help", "list", "describe"};
    for (int i = 0; words[0] && i < TS_COUNT(commands); i++)
        if (strcmp(words[0], commands[i]) == 0)
            return true;
    return ts_args_want_help(words) ||
           (words[0] && words[1] && strcmp(words[0], "map") == 0 && strcmp(words[1], "info") == 0);
}

static void put_text(ts_cluster *cluster, ts_parcel *parcel, const char *text)
{
    ts_parcel_put(cluster, parcel, text, strlen(text) + 1);
}

static const char *next_text(const char **cursor)
{
    return ts_parcel_next(cursor, strlen(*cursor) + 1);
}

/* The machine, the working folder, and the words that bear on what is done. */
static ts_parcel describe_job(ts_cluster *cluster, char *const *words)
{
    char host[HOST_NAME_MAX + 1] = "";
    char folder[PATH_MAX];
    gethostname(host, sizeof host - 1);
    ts_parcel job = {0};
    put_text(cluster, &job, host);
    put_text(cluster, &job, getcwd(folder, sizeof folder) ? folder : "");
    for (; *words; words++) {
        if (strcmp(*words, "--threads") == 0 && words[1])
            words++;
        else if (strncmp(*words, "--threads=", strlen("--threads=")) != 0)
            put_text(cluster, &job, *words);
    }
    return job;
}

/* Another machine may lack rank 0's folder, and needs none. A rank with no words only helps. */
static bool check_job(int rank, ts_parcel own, ts_parcel leader, ts_error *error)
{
    const char *at[] = {own.bytes.data, leader.bytes.data};
    const char *end[] = {at[0] + own.size, at[1] + leader.size};
    bool same_host = strcmp(next_text(&at[0]), next_text(&at[1])) == 0;
    const char *folders[] = {next_text(&at[0]), next_text(&at[1])};
    if (at[0] == end[0])
        return true;
    if (same_host && strcmp(folders[0], folders[1]) != 0)
        return ts_fail(error, TS_BAD_INPUT,
                       "MPI ranks share one job, but rank 0 was started in %.150s and rank %d in "
                       "%.150s. " WAY_OUT,
                       folders[1], rank, folders[0]);
    while (at[0] < end[0] || at[1] < end[1]) {
        const char *mine = at[0] < end[0] ? next_text(&at[0]) : NULL;
        const char *theirs = at[1] < end[1] ? next_text(&at[1]) : NULL;
        if (!mine || !theirs || strcmp(mine, theirs) != 0)
            return ts_fail(error, TS_BAD_INPUT,
                           "MPI ranks share one job, but their arguments differ: rank 0 has "
                           "\"%.100s\" where rank %d has \"%.100s\". " WAY_OUT,
                           theirs ? theirs : "", rank, mine ? mine : "");
    }
    return true;
}

bool ts_ranks_join(char *const *words, ts_cluster **cluster, ts_error *error)
{
    *cluster = NULL;
    if (only_prints(words))
        return true;
    bool joined = ts_cluster_join(cluster, error);
    if (!*cluster)
        return joined;

    ts_cluster *ranks = *cluster;
    ts_parcel own = describe_job(ranks, words);
    ts_parcel leader = {0};
    if (ranks->rank == 0)
        ts_cluster_broadcast(ranks, own.bytes.data, own.size);
    else
        leader.size = ts_cluster_receive(ranks, 0, &leader.bytes);
    bool same = ranks->rank == 0 || check_job(ranks->rank, own, leader, error);
    ts_buffer_free(&own.bytes);
    ts_buffer_free(&leader.bytes);
    return ts_cluster_agree(ranks, same, error);
}

/* The time is mpirun's own, so a rank can read it but not raise it. */
void ts_ranks_check_grace(const ts_cluster *cluster, double seconds)
{
    const char *given = getenv("OMPI_MCA_odls_base_sigkill_timeout");
    double grace = given ? strtod(given, NULL) : 1;
    if (cluster && getenv("OMPI_COMM_WORLD_SIZE") && 2 * seconds > grace)
        ts_note("warning: a checkpoint takes %.1f s, and mpirun kills its ranks %g s after SIGTERM "
                "or Ctrl-C. To keep the last one, stop it with SIGUSR1, or give it --mca "
                "odls_base_sigkill_timeout %.0f",
                seconds, grace, ceil(4 * seconds));
}

/* ---- Following ---- */

static const ts_model *find_model(const void *catalogue, const char *name, ts_error *error)
{
    return ts_catalogue_find(catalogue, name, error);
}

void ts_ranks_follow(ts_cluster *cluster, ts_subcommand_list commands, char *const *words,
                     const ts_host *host)
{
    /* A launcher passes these to every rank, and rank 0 needs the others to save its checkpoint. */
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    signal(SIGUSR1, SIG_IGN);

    /* Rank 0 reports a bad command line. A plugin that is missing only here fails its first use. */
    ts_error ignored;
    ts_args args = {0};
    const ts_subcommand *command =
        words[0] ? ts_subcommand_find(commands, words[0], &ignored) : NULL;
    if (command)
        ts_args_parse(&args, command, words + 1, host, &ignored);
    if (args.catalogue.plugin_count > 0)
        ts_crash_watch();

    ts_follower follower = {cluster, find_model, .catalogue = &args.catalogue};
    ts_buffer directive = {0};
    for (uint32_t subject = TS_DIRECT_WORLD; subject != TS_DIRECT_QUIT;) {
        ts_cluster_receive(cluster, 0, &directive);
        subject = *(const uint32_t *)directive.data;
        if (subject == TS_DIRECT_WORLD)
            ts_follower_obey(&follower, directive.data);
        else if (subject == TS_DIRECT_STUDY)
            ts_remote_serve(cluster, &args.catalogue, directive.data);
    }
    ts_buffer_free(&directive);
    ts_args_free(&args);
}
