/*
 * One varied parameter of a sweep. In the manifest it is {key, unit} and either
 *
 *   values  numbers, booleans or texts, with `maps`: {value: rows} for those that name map files
 *   range   {first, step, count, scale}, whose value i is (first + i * step) / scale
 *
 * Only a range too long to list takes the second form.
 */
#ifndef TS_STUDY_AXIS_H
#define TS_STUDY_AXIS_H

#include "io/csv.h"
#include "scenario/scenario.h"
#include <jansson.h>

enum {
    TS_MAX_AXES = 16,
};

/* Whole numbers over a power of ten, so that 3.8:4.2:0.1 holds 4.1 and ends at 4.2. */
typedef struct ts_range {
    double first, step, count, scale;
} ts_range;

/* A view of a manifest's entry, which must outlive it. */
typedef struct ts_axis {
    const char *key;
    uint64_t count;
    const json_t *values; /* NULL for a range */
    ts_range range;
} ts_axis;

/* Turns "KEY=a,b,from:to:step" into an entry. Each value is checked against the parameter. */
json_t *ts_axis_parse(const char *text, const ts_scenario *scenario, ts_error *error);

/* The parameter that "KEY=..." names, with `*rest` after the sign; or -1. `form` is for errors. */
int ts_axis_parameter(const char *text, const char *form, const ts_scenario *scenario,
                      const char **rest, ts_error *error);

/* False if the entry is malformed. */
bool ts_axis_view(const json_t *entry, ts_axis *axis);

/* What a job carries for the value at `index`: the index itself in a list, or else the number. */
double ts_axis_setting(const ts_axis *axis, uint64_t index);

json_t *ts_axis_value(const ts_axis *axis, uint64_t index);
void ts_axis_write(const ts_axis *axis, uint64_t index, ts_csv *csv);

#endif
