/* A model's table as JSON, for `describe --json` and the page. NULL when memory runs out. */
#ifndef TS_IO_DESCRIBE_H
#define TS_IO_DESCRIBE_H

#include "scenario/scenario.h"
#include <jansson.h>

/*
 * Every key is always there, as null where the table has no value. Lists are in the table's order.
 *
 *   model, summary, description, length_unit, periodic, three_dimensional, uses_map
 *   parameters  [{name, type, value, default, min, max, choices, unit, help, live, group}]
 *               type: "real", "integer", "boolean", "choice" or "text". The engine's come first.
 *               A choice's value is its name; that of `map` is a name or a label, never rows.
 *   kinds       [{name, glyph, colour, radius, solid, mark}]
 *   fields      [{name, unit, help, kinds: [name], shared, role, labels}]
 *               role: "plain", "hidden", "radius" or "group"
 *   actions     [text]
 *   metrics     [{name, unit, help, chart, kind}]
 *   landmarks   [{name, colour, mark}]
 *   layers      [{name, help}]
 */
json_t *ts_describe(const ts_scenario *scenario);

/* {name: value} for each of the model's metrics, with null for NAN. */
json_t *ts_describe_metrics(const ts_model *model, const double *metrics);

#endif
