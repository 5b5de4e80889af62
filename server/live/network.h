/* The links and groups among the agents that one view shows, copied for a snapshot. */
#ifndef TS_LIVE_NETWORK_H
#define TS_LIVE_NETWORK_H

#include "live/command.h"
#include "live/sprite.h"
#include "world/kin.h"

/* What decides which part a view shows. */
typedef struct ts_outlook {
    ts_rect rect;    /* in a world with space */
    uint32_t around; /* without: the agent to start from, if not all can be shown */
} ts_outlook;

/* Pairs of numbers: a link's source and target, or an agent and its group. */
typedef struct ts_pair_list {
    ts_buffer numbers;
    size_t count;
} ts_pair_list;

/* All zeros is empty. */
typedef struct ts_network_part {
    ts_buffer members; /* the uint32_t index of each one's sprite */
    size_t member_count;
    ts_pair_list links[TS_MAX_SETS + 1], groups[TS_MAX_SETS];
    bool whole;      /* nothing was left out for being too much to show */
    uint64_t digest; /* of the links and groups; always odd */
} ts_network_part;

/* A world between two ticks, and what has been worked out from it. */
typedef struct ts_network_source {
    const ts_world *world;
    const ts_model *model;
    const ts_kin *kin; /* found, if the model has a `linked_by` */
    const ts_sprite *sprites;
    size_t count;
} ts_network_source;

/* The model's sets of links, with that of its `linked_by` last. */
int ts_link_sets(const ts_model *model);
const char *ts_link_set_name(const ts_model *model, int set);
bool ts_link_set_directed(const ts_model *model, int set);

/* As ts_world_linked, for any of those sets. A family holds the agent itself. */
ts_ids ts_other_ends(const ts_network_source *source, int set, uint32_t id, bool incoming);

/* False if memory runs out. */
bool ts_network_part_take(ts_network_part *part, const ts_network_source *source,
                          ts_outlook outlook);
void ts_network_part_free(ts_network_part *part);

#endif
