/* A scenario's map: the forms that "map" takes in a file, and how it was understood. */
#ifndef TS_IO_SCENARIO_SCENARIO_MAP_H
#define TS_IO_SCENARIO_SCENARIO_MAP_H

#include "scenario/scenario.h"
#include <jansson.h>

/* How its version, its model and its settings have a file read. */
ts_reading ts_scenario_reading(const ts_scenario *scenario);

/* A built-in map, an embedded one or, unless `folder` is NULL, a file. */
bool ts_scenario_name_map(ts_scenario *scenario, const char *name, const char *folder,
                          ts_error *error);

/* Such a name, an array of rows, or an object. */
bool ts_scenario_read_map(ts_scenario *scenario, const json_t *json, const char *folder,
                          ts_error *error);

/* ts_scenario_use_map for a file that was read without the scenario, such as an upload. It is read
 * again if the scenario's version, model or settings could change its meaning. */
bool ts_scenario_adopt_map(ts_scenario *scenario, ts_map *map, const char *label, ts_error *error);

/* Call it after setting `key`. The doors of map_doors take their size from map_width. */
bool ts_scenario_follow_width(ts_scenario *scenario, const char *key, ts_error *error);

/* Changes one of io/maps/reading_keys.h, and reads the scenario's picture again. */
bool ts_scenario_put_reading(ts_scenario *scenario, const ts_param *key, ts_value value,
                             ts_error *error);

/* The map's name if the program has it, otherwise all of it. NULL when memory runs out. */
json_t *ts_scenario_write_map(const ts_scenario *scenario);

/* Adds what a person should know about the scenario's map. The program's own maps need none. */
void ts_scenario_warnings(const ts_scenario *scenario, ts_warnings *warnings);

/* The same as a list of sentences, for a result or a message. NULL when memory runs out. */
json_t *ts_scenario_warnings_json(const ts_scenario *scenario);

#endif
