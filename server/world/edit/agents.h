/* Changing agents by a table that a user gives. For the environment, between ticks. */
#ifndef TS_WORLD_EDIT_AGENTS_H
#define TS_WORLD_EDIT_AGENTS_H

#include <tileswarm/world.h>

/* A name is "id", "kind", "action", or that of a column such as x, vx or a field. A value is NAN
 * where the agent's kind lacks the field. */
typedef struct ts_agent_table {
    const char *const *names;
    int width;
    const double *values; /* row after row */
    size_t rows;
} ts_agent_table;

/* Writes each row to the agent with its id. Bad input changes nothing. */
bool ts_world_set_agents(ts_world *world, const ts_agent_table *table, ts_error *error);

/* Whether the rows' fields would suit new agents of that kind. */
bool ts_world_check_fields(const ts_world *world, int kind, const ts_agent_table *table,
                           ts_error *error);

#endif
