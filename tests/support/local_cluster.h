/* Ranks as threads of the test itself. The caller is rank 0, and the others follow it. */
#ifndef TESTS_SUPPORT_LOCAL_CLUSTER_H
#define TESTS_SUPPORT_LOCAL_CLUSTER_H

#include "runtime/cluster.h"
#include "support/worlds.h"

/* Its worlds must all be of that model. End it with its `leave`, after destroying them. */
ts_cluster *local_cluster(int ranks, const ts_model *model);

/* As world_of. */
ts_world *world_on(ts_cluster *cluster, ts_scenario *scenario, int threads);

/* How many bytes all its ranks have sent each other so far, and in how many messages. */
size_t bytes_sent_in(const ts_cluster *cluster);
size_t messages_sent_in(const ts_cluster *cluster);

#endif
