/* Which of a table's columns holds what of an agent, under the names that other tools give them.
 * For agents_file.c. */
#ifndef TS_IO_SCENARIO_AGENT_COLUMNS_H
#define TS_IO_SCENARIO_AGENT_COLUMNS_H

#include "io/text/csv_reader.h"
#include "io/text/table.h"
#include "world/setup/first_agents.h"

typedef struct ts_length_unit {
    const char *name;
    double metres, count; /* so many metres make that count, which keeps 150 cm exactly 1.5 m */
} ts_length_unit;

/* Where the file has one of an agent's numbers. */
typedef struct ts_source {
    int column;
    int part;                   /* from 1, in a cell such as "(3, 4)"; or 0 for the whole cell */
    const ts_length_unit *unit; /* or NULL */
} ts_source;

typedef struct ts_agent_columns {
    int kind, action, tick, id;        /* each is -1 if there is none */
    int height;                        /* the z of a flat model, which may choose a storey */
    const ts_length_unit *height_unit; /* or NULL */
    bool tick_is_guess;                /* its name may also mean something else */
    bool has_unit_row;                 /* under the header */
    ts_source sources[TS_MAX_COLUMNS]; /* of each of the list's columns */
    bool taken[TS_MAX_CSV_COLUMNS];
} ts_agent_columns;

/* With the table on its first row. Fills in the list's columns, and may add to its warnings. */
bool ts_agent_columns_find(const ts_model *model, int version, const ts_table *table,
                           ts_agent_columns *found, ts_agent_list *list, ts_error *error);

/* Names the columns that are not taken. */
void ts_agent_columns_report(const ts_model *model, const ts_table *table,
                             const ts_agent_columns *found, ts_warnings *warnings);

#endif
