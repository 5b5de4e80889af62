/* The program as one of several ranks. Rank 0 runs the command, and does all reading and writing.
 */
#ifndef TS_CLI_RANKS_H
#define TS_CLI_RANKS_H

#include "cli/args.h"
#include "runtime/cluster.h"

/* On any other rank: carries out rank 0's directives until it is dismissed. `words` are the command
 * line after the program's name, from which it takes only the plugins. */
void ts_follow_rank_0(ts_cluster *cluster, char *const *words, const ts_host *host);

/* On rank 0, last. */
void ts_dismiss_followers(ts_cluster *cluster);

#endif
