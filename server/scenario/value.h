/* One parameter's value: read from text, and checked against the parameter's row of the table. */
#ifndef TS_SCENARIO_VALUE_H
#define TS_SCENARIO_VALUE_H

#include <tileswarm/model.h>

/* A parameter's value: `text` for TS_TEXT, otherwise `number` (0 or 1; a choice's index). */
typedef struct ts_value {
    double number;
    const char *text;
} ts_value;

/* The two halves of ts_scenario_set, for a value that goes elsewhere, such as to a running world.
 * Parsing checks too, and borrows `text`. A choice or a boolean may be in any letter case. */
bool ts_value_parse(const ts_param *param, const char *text, ts_value *value, ts_error *error);
bool ts_value_check(const ts_param *param, ts_value value, ts_error *error);

/* Refuses `found`, a value as the user wrote it, and says what the parameter allows. */
bool ts_value_refuse(const ts_param *param, const char *found, ts_error *error);

#endif
