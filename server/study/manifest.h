/*
 * study.json says which study a folder holds. Every manifest has
 *
 *   version    of this format and of the folder's other files
 *   study      "sweep" or "optimize"
 *   tileswarm  the program's version
 *   command    as first given, less the options that change no result
 *   scenario   as in a scenario file, with every parameter
 *   metrics    [{name, unit, help}]
 *
 * Two manifests describe the same study if they are equal but for `command`.
 */
#ifndef TS_STUDY_MANIFEST_H
#define TS_STUDY_MANIFEST_H

#include "scenario/scenario.h"
#include <jansson.h>
#include <limits.h>

#define TS_MANIFEST_FILE "study.json"

typedef struct ts_file_path {
    char text[PATH_MAX + 64]; /* so that a path too long is refused by the system, not cut short */
} ts_file_path;

ts_file_path ts_path_in(const char *folder, const char *name);
bool ts_folder_has(const char *folder, const char *name);

/* NULL when memory runs out. */
json_t *ts_manifest_create(const char *study, const char *command, const ts_scenario *scenario);

json_t *ts_manifest_load(const char *folder, ts_error *error);

/* If they differ in more than `command` and the key `ignored`, which may be NULL, the error says
 * where: `runs is 10 there and 20 here`. */
bool ts_manifest_match(const json_t *there, const json_t *here, const char *ignored,
                       ts_error *error);

#endif
