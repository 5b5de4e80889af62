/* Deciding whether the processes that a launcher has started are one job. */
#ifndef TS_CLI_LAUNCH_H
#define TS_CLI_LAUNCH_H

#include "runtime/cluster.h"

/* As ts_cluster_join, for a command that does work; `words` are the command line after the
 * program's name. On every rank it fails, with `*cluster` still to leave, if they were not all
 * given the same job. */
bool ts_launch_join(char *const *words, ts_cluster **cluster, ts_error *error);

/* Warns on stderr if the launcher would kill the ranks sooner after SIGTERM than a checkpoint,
 * which has just taken `seconds`, could be saved. */
void ts_launch_check_grace(const ts_cluster *cluster, double seconds);

#endif
