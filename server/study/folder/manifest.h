/*
 * study.json says which study a folder holds. Every manifest has
 *
 *   version    of this format and of the folder's other files
 *   study      "sweep" or "optimize"
 *   tileswarm  the program's version
 *   command    as first given, less the options that change no result
 *   scenario   as in a scenario file, with every parameter
 *   metrics    [{name, unit, help}]
 *   digest     of a plugin's code and constants
 *   begun      {version, tileswarm} of an older release whose runs or set-up the study carries on
 */
#ifndef TS_STUDY_FOLDER_MANIFEST_H
#define TS_STUDY_FOLDER_MANIFEST_H

#include "scenario/scenario.h"
#include <jansson.h>
#include <limits.h>

#define TS_MANIFEST_FILE "study.json"
#define TS_SHARD_PREFIX "shard-"
#define TS_SHARD_FOLDER TS_SHARD_PREFIX "%d-of-%d"

typedef struct ts_file_path {
    char text[PATH_MAX + 64]; /* so that a path too long is refused by the system, not cut short */
} ts_file_path;

ts_file_path ts_path_in(const char *folder, const char *name);
bool ts_folder_has(const char *folder, const char *name);
bool ts_is_shard_name(const char *name);

/* Removes a file or an empty folder, if it is there. */
bool ts_folder_remove(const char *folder, const char *name, ts_error *error);

/* NULL when memory runs out. */
json_t *ts_manifest_create(const char *study, const char *command, const ts_scenario *scenario);

json_t *ts_manifest_load(const char *folder, ts_error *error);

/* The folder's manifest; or for a shard that has not begun, that of a shard beside it. NULL if
 * there is none that can be read. */
json_t *ts_manifest_find(const char *folder);

/* The object that has the `version` and `tileswarm` of the release that began the study. */
const json_t *ts_manifest_origin(const json_t *manifest);
bool ts_manifest_is_older(const json_t *manifest);

/* The scenario's values as this release reads them: with the parameters that it has gained, and
 * without version and description. `model` is needed only for a plugin. */
json_t *ts_manifest_values(const json_t *manifest, const ts_model *model);

/* Whether both describe one study, whatever the command, the wording and the release. If not, the
 * error says where they differ: `"runs" is 10 there and 20 here`. `ignored` ends in NULL, and lists
 * keys that do not count, in the manifest or in its scenario. */
bool ts_manifest_match(const json_t *there, const json_t *here, const char *const *ignored,
                       const ts_model *model, ts_error *error);

#endif
