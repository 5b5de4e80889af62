/* The figures of the map's named places, as further metrics of a sweep. */
#ifndef TS_STUDY_SWEEP_PLACE_COLUMNS_H
#define TS_STUDY_SWEEP_PLACE_COLUMNS_H

#include "study/sweep/design.h"

/* Adds {name: "PLACE.FIGURE", place, figure} to the manifest's metrics, for each that the sweep's
 * maps have. If the folder has a manifest, `there`, it keeps to those that it began with. */
bool ts_add_place_columns(json_t *manifest, const json_t *there, const ts_scenario *scenario,
                          const ts_study_options *options, ts_error *error);

#endif
