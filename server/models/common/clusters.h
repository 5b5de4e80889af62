/* Clusters of agents, found in linear time if they do not stack up. For a model's `measure`. */
#ifndef TS_MODELS_COMMON_CLUSTERS_H
#define TS_MODELS_COMMON_CLUSTERS_H

#include <tileswarm/model.h>

typedef struct ts_clusters {
    size_t count;
    size_t largest; /* its members */
    size_t members; /* of all clusters */
    double order;   /* how far members head their own cluster's way in the plane; NAN if none */
} ts_clusters;

/* Two agents are linked if they are within `gap` with no wall between. A cluster is a linked set
 * of at least `smallest`. Links do not wrap around a periodic world. Uses ts_scratch. */
ts_clusters ts_find_clusters(ts_context *context, const ts_agents *agents, double gap,
                             size_t smallest);

#endif
