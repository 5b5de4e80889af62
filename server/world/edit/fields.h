/* Writing to agents' fields from outside their rules. For the environment, between ticks. */
#ifndef TS_WORLD_EDIT_FIELDS_H
#define TS_WORLD_EDIT_FIELDS_H

#include <tileswarm/world.h>

enum {
    TS_REMOVAL = -1 /* in place of a field: takes the agent out of the world */
};

typedef struct ts_field_write {
    uint32_t id;
    int field;
    double value;
} ts_field_write;

/* The writes must be sound and in order of id. Of two to one field the later counts, and one to an
 * agent that has gone does nothing. It works under a cluster and within `remember`, which it does
 * not call. False if the world has failed. */
bool ts_world_set_fields(ts_world *world, const ts_field_write *writes, size_t count,
                         ts_error *error);

/* Brings the roster and the totals up to date with what has been written to the tiles. */
bool ts_world_take_edits(ts_world *world, ts_error *error);

#endif
