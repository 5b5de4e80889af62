/*
 * The links of a model's `linked_by`, which join all agents that share a value of one field.
 *
 * They are worked out between ticks, when someone asks, so a run pays nothing for them. Their set
 * comes after the model's own: its index is `link_count`.
 */
#ifndef TS_WORLD_KIN_H
#define TS_WORLD_KIN_H

#include "runtime/memory.h"

#include <tileswarm/social.h>

/* All zeros is empty. */
typedef struct ts_kin {
    ts_buffer sorting;
    ts_buffer ids;      /* uint32_t[], family after family */
    ts_buffer families; /* where each agent's family lies in those, in order of id */
    size_t count;
} ts_kin;

/* False if memory runs out. The model must have a `linked_by`. */
bool ts_kin_find(ts_kin *kin, const ts_world *world);
void ts_kin_free(ts_kin *kin);

/* An agent's family, with the agent itself; empty if it has none. */
ts_ids ts_kin_of(const ts_kin *kin, uint32_t id);

/* As ts_world_get_links. If memory runs out there are none. */
size_t ts_kin_get_links(const ts_world *world, const ts_pairs *pairs);

#endif
