/* Changing a world from outside, for the page, a replay and Python alike. Between ticks. */
#ifndef TS_LIVE_INTERVENTION_H
#define TS_LIVE_INTERVENTION_H

#include "io/file.h"
#include "world/edit/agents.h"
#include "world/store/columns.h"
#include "world/world.h"
#include <jansson.h>

/* The first kind of that name; or -1, with an error. */
int ts_kind_named(const ts_model *model, const char *name, ts_error *error);

/* The table of {"columns", "rows"}: names, and doubles in base64. The table points into the JSON
 * and into this struct, whose `bytes` the caller frees even after a failure. */
typedef struct ts_given_agents {
    ts_agent_table table;
    const char *names[TS_MAX_COLUMNS + 3];
    ts_bytes bytes;
} ts_given_agents;

bool ts_given_agents_read(ts_given_agents *given, const json_t *json, ts_error *error);

/* Sets a live parameter, given as {"key", "value"}; drops an agent, given as {"kind", "x", "y"}; or
 * sets agents from such a table. The parameter is also set in `copy`, unless that is NULL. */
bool ts_intervene(ts_world *world, ts_scenario *copy, json_t *intervention, ts_error *error);

#endif
