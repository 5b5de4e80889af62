/* Starting a world with the agents of `agents_from`. */
#ifndef TS_WORLD_SETUP_FIRST_AGENTS_H
#define TS_WORLD_SETUP_FIRST_AGENTS_H

#include "runtime/warnings.h"
#include "world/plan/plan.h"
#include "world/store/columns.h"

/* What each row of a ts_agent_list starts with. */
enum {
    TS_ROW_LINE, /* in the file, for errors */
    TS_ROW_ID,   /* if the list `has_ids` */
    TS_ROW_KIND,
    TS_ROW_ACTION,
    TS_ROW_COLUMNS, /* the list's, of which x and y are the first */
};

/* The blob of `agents_from`. Where a cell is NAN, the agent keeps what the model gives it. */
typedef struct ts_agent_list {
    ts_warnings warnings; /* about the file */
    size_t count, of_kind[TS_KIND_LIMIT];
    bool has_ids;     /* all different; otherwise they count from 0 */
    bool in_metres;   /* whatever unit the map's file has */
    bool has_heights; /* each row then ends in a z, which chooses its storey */
    int column_count;
    int columns[TS_MAX_COLUMNS]; /* their numbers in the model's schema */
    double cells[];
} ts_agent_list;

static inline size_t ts_agent_row_size(const ts_agent_list *list)
{
    return TS_ROW_COLUMNS + (size_t)list->column_count + list->has_heights;
}

static inline const double *ts_agent_row(const ts_agent_list *list, size_t index)
{
    return list->cells + index * ts_agent_row_size(list);
}

static inline double ts_agent_height(const ts_agent_list *list, size_t index)
{
    return ts_agent_row(list, index)[TS_ROW_COLUMNS + list->column_count];
}

/* NULL if the scenario leaves the start to its model. */
const ts_agent_list *ts_first_agents(const ts_scenario *scenario);

/* Puts the list's counts in the place of the model's. False if there is no list. */
bool ts_first_agents_count(ts_plan *plan);

/* With the context of `populate`. An error names the row. */
bool ts_first_agents_place(ts_context *context, ts_error *error);

#endif
