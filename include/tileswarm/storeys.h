/*
 * The storeys and stairs of a map.
 *
 * Each storey and each flight of stairs is a sheet, and the sheets lie side by side in the world.
 * Where a flight meets a storey, each goes on for up to a metre as a copy of the other. An agent
 * that steps onto such an apron is carried over before the next stage. ts_near sees across the
 * seam, with offsets as in the building; the other queries, claims and ts_find_route do not.
 *
 * These can be asked anywhere but in `configure`, from any thread. Lengths are in metres.
 */
#ifndef TILESWARM_STOREYS_H
#define TILESWARM_STOREYS_H

#include <tileswarm/areas.h>

/* A model that can use them has the row {TS_USES_STOREYS} among its `area_properties`. Any other
 * refuses such a map. It must be flat, with no lattice or patches, and not social. */
#define TS_USES_STOREYS "(storeys)", 0

/* Only the engine makes these two, so members may be added at the end. */
typedef struct ts_storey {
    char name[64];
    double elevation;
} ts_storey;

typedef struct ts_stair {
    char name[64];
    int lower, upper;        /* storeys */
    double rise, run, width; /* `run` is level, and `width` that of the narrower end */
    ts_vec up;               /* the level unit vector from its foot to its head */
} ts_stair;

/* In the map's order, and NULL past the last. Most maps have none. */
TS_API const ts_storey *ts_storey_at(const ts_context *context, int index);
TS_API const ts_stair *ts_stair_at(const ts_context *context, int index);

/* What a place is part of. One of the two indices is -1; without storeys both are. */
typedef struct ts_footing {
    int storey, stair;
    ts_vec at;  /* the place itself, or on an apron the place of which it is a copy */
    bool apron; /* then the indices are also those of that place */
} ts_footing;

TS_API ts_footing ts_footing_at(const ts_context *context, ts_vec at);

#endif
