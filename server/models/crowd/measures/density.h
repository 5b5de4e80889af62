/* Maps of a run: the peak and the mean density, in people a square metre of floor, and the jams. */
#ifndef TS_MODELS_CROWD_MEASURES_DENSITY_H
#define TS_MODELS_CROWD_MEASURES_DENSITY_H

#include "models/crowd/floor/floor.h"

/* Fills in the floor's `square_floor`. */
void crowd_survey_squares(ts_context *context, crowd_floor *floor);

/* A walker's CROWDING, allowing for the walls about it. */
double crowd_felt_density(const crowd_floor *floor, const ts_agent *self);

/* Sums over the walkers in sight of a square, weighted by nearness. */
typedef struct crowd_presence {
    float weight, value;
} crowd_presence;

/* Adds a walker to the sums of the squares within `radius`. */
void crowd_add_presence(const ts_context *context, crowd_presence *sums, ts_vec at, double radius,
                        float value);

/* For `remember`: samples the maps and the rooms once a second, and the rooms as the last leaves.
 */
void crowd_record_density(ts_context *context, bool last_leaves);

/* Layers. NAN where there is no floor, or no record. */
double crowd_peak_density_at(ts_context *context, ts_vec at);
double crowd_mean_density_at(ts_context *context, ts_vec at);
double crowd_jam_time_at(ts_context *context, ts_vec at);

/* Squares, up to but not including the right and the bottom. */
typedef struct crowd_box {
    int left, top, right, bottom;
} crowd_box;

/* The boxes in which walkers have a presence, so that empty floor costs nothing: one about each, or
 * for a crowd the whole floor. They may overlap. */
size_t crowd_box_count(const crowd_floor *floor, const ts_agents *all);
crowd_box crowd_box_at(const crowd_floor *floor, const ts_agents *all, size_t index, double radius);

/* Clears the sums in all those boxes. */
void crowd_clear_presence(const crowd_floor *floor, const ts_agents *all, double radius,
                          crowd_presence *sums);

#endif
