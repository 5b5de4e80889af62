/* The forms that "map" takes in a scenario file. For scenario_file.c. */
#ifndef TS_IO_SCENARIO_MAP_H
#define TS_IO_SCENARIO_MAP_H

#include "scenario/scenario.h"
#include <jansson.h>

/* A built-in map, an embedded one or, unless `folder` is NULL, a file. */
bool ts_scenario_name_map(ts_scenario *scenario, const char *name, const char *folder,
                          ts_error *error);

/* Such a name, or an array of rows. */
bool ts_scenario_read_map(ts_scenario *scenario, const json_t *json, const char *folder,
                          ts_error *error);

/* The map's name if the program has it, otherwise its rows. NULL when memory runs out. */
json_t *ts_scenario_write_map(const ts_scenario *scenario);

#endif
