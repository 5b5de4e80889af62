/* Carrying on a study that an older release began, although models and presets have changed. */
#ifndef TS_STUDY_LEGACY_OLD_MANIFEST_H
#define TS_STUDY_LEGACY_OLD_MANIFEST_H

#include "study/folder/manifest.h"
#include "study/study.h"

/* If `there`, which may be NULL, is an older release's, makes `here` keep to its metrics, since the
 * runs that are done have no others. False when memory runs out. */
bool ts_legacy_follow(const json_t *there, json_t *here, const ts_model *model,
                      const ts_study_options *options, ts_error *error);

#endif
