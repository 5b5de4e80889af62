/*
 * Agents that know each other by id: messages, writes, exclusive claims, links and groups.
 *
 * All of it is for a model whose table sets `social`. What a rule asks for takes effect at the
 * stage's end: first exclusive claims, then messages and writes, then changes to links and groups.
 * Each of the last two goes by the asker's id, and then in the order asked.
 */
#ifndef TILESWARM_SOCIAL_H
#define TILESWARM_SOCIAL_H

#include <tileswarm/world.h>

#define TS_NOBODY UINT32_MAX /* no agent's id, and no group's number */

enum {
    TS_MAX_VALUES = 4,          /* numbers in a message, or on a link */
    TS_MAX_MESSAGES = 20000000, /* in one stage, counting writes and exclusive claims */
    TS_MAX_LINKS = 100000000,   /* in one set; also changes to links and groups in one stage */
    TS_MAX_GROUPS = 100000000,  /* a group's number is below this */
};

/* ---- Reading: anywhere but in `tally` and the set-up ------------------------------------------
 *
 * Others are seen as at the stage's start. Under `ordered` and `shuffled` update, `decide` sees
 * those on its own tile as they are now, though one that was removed stays until the end. */

/* Another agent, drawn evenly from all in the world; TS_NOBODY if there is none. This alone also
 * works in the set-up, where it draws from as many as the layout counts, made yet or not. */
TS_API uint32_t ts_anyone(ts_context *context);

/* A `shared` field of the agent with that id. 0 if it is not in the world. */
TS_API double ts_field_by_id(const ts_context *context, uint32_t id, int field);

/* Describes that agent as a query would, at any distance. False if it is not in the world. The
 * result serves for ts_field_of, but not for the claim of an intent. */
TS_API bool ts_find_agent(const ts_context *context, uint32_t id, ts_neighbour *found);

/* ---- Messages and writes: in `decide`, `rule`, `settle` and `hit_wall` ------------------------
 */

struct ts_message {
    int type;                    /* the model's own number */
    double value[TS_MAX_VALUES]; /* likewise */

    /* Set by the engine. */
    uint32_t from, to;
    bool returned; /* `to` had gone, so this is `from` or its heir getting it back */
};

/* The model's `receive` gets it, even if the sender is gone by then. If both are gone it is
 * returned to an heir, who is drawn from the sender's kind, and the world has a warning. */
TS_API void ts_send(ts_context *context, uint32_t to, const ts_message *message);

typedef enum ts_change {
    TS_SET,
    TS_ADD, /* if the target has gone, the amount is added to the sender's field */
    TS_MULTIPLY,
    TS_REMOVE, /* takes the target out of the world; `field` and `value` are ignored */
    TS_DIVIDE,
} ts_change;

/* A message that the engine carries out itself, on any field, shared or not. Under `ordered` and
 * `shuffled` update, one from `decide` to another agent of the same tile takes effect at once. */
TS_API void ts_write_to(ts_context *context, uint32_t to, ts_change change, int field,
                        double value);

/* In `decide`: a claim on any other agent. No agent is in two exclusive claims that win in a stage,
 * as maker or as target. Makers take turns in random order, and each wins the first of its claims
 * for which both are still free. `rule` and `settle` follow as for any claim. */
TS_API void ts_claim_exclusively(ts_context *context, uint32_t target, int type, double value);

/* ---- Links and groups -------------------------------------------------------------------------
 *
 * `set` is an index into the model's `links` or `groups`. They may be changed wherever a message
 * may be sent, and in `receive`, `init`, `populate` and `remember`. A death removes an agent from
 * both. */

struct ts_link_set {
    const char *name, *help;
    bool directed;
    const char *const *values; /* the names of each link's numbers, ending in NULL; or NULL */
};

struct ts_group_set {
    const char *name, *help;
};

/* For the layout's `network`. All but the random one need a set that is not directed, and an even
 * `degree`. */
typedef enum ts_network_shape {
    TS_NO_NETWORK,
    TS_RANDOM_NETWORK, /* between pairs that are drawn evenly */
    TS_RING_NETWORK,   /* each to those next to it in order of id */
    TS_SMALL_WORLD,    /* such a ring, with some links moved at random */
    TS_PREFERENTIAL,   /* each to earlier ones, which it favours by the links that they have */
} ts_network_shape;

/* Agents in order of id. The list lasts until the model's function returns. */
typedef struct ts_ids {
    const uint32_t *id;
    const double *value; /* of links: the set's numbers for the first, then for the next */
    int count;
} ts_ids;

/* Those that the agent `id` links to, and those that link to it. These differ only in a directed
 * set. */
TS_API ts_ids ts_linked(const ts_context *context, int set, uint32_t id);
TS_API ts_ids ts_linked_from(const ts_context *context, int set, uint32_t id);

/* Makes a link, or gives one that exists new numbers. `values` may be NULL for zeros. Nothing
 * happens if the ends are one agent, or if either is TS_NOBODY or has gone. */
TS_API void ts_link(ts_context *context, int set, uint32_t from, uint32_t to, const double *values);
TS_API void ts_unlink(ts_context *context, int set, uint32_t from, uint32_t to);

/* Puts an agent in a group, and so out of any other of that set. With TS_NOBODY it only leaves. */
TS_API void ts_join(ts_context *context, int set, uint32_t id, uint32_t group);

/* The number of an agent's group, or TS_NOBODY. */
TS_API uint32_t ts_group_of(const ts_context *context, int set, uint32_t id);

/* All of a group, the asker too. This copies nothing, so it is also the way to count them. */
TS_API ts_ids ts_members(const ts_context *context, int set, uint32_t group);

/* The sum of a `shared` field over all of a group, as at the stage's start under any update. It is
 * worked out once a stage, however many ask. */
TS_API double ts_group_sum(const ts_context *context, int set, uint32_t group, int field);

/* ---- For programs, between ticks --------------------------------------------------------------
 */

/* A set as rows. For groups, `source` is an agent and `target` the number of its group. */
typedef struct ts_pairs {
    size_t count;
    uint32_t *source, *target;
    double *value; /* the set's numbers, row after row; may be NULL */
} ts_pairs;

/* Returns how many rows there are, and fills in the first `pairs->count` unless `pairs` is NULL.
 * They are in order of source and then target. An undirected link comes once, lower id first. */
TS_API size_t ts_world_get_links(const ts_world *world, int set, const ts_pairs *pairs);
TS_API size_t ts_world_get_groups(const ts_world *world, int set, const ts_pairs *pairs);

/* Replaces a set. A row with an id that is not in the world is refused by its number, counted from
 * 1, and then nothing changes. */
TS_API bool ts_world_set_links(ts_world *world, int set, const ts_pairs *pairs, ts_error *error);
TS_API bool ts_world_set_groups(ts_world *world, int set, const ts_pairs *pairs, ts_error *error);

#endif
