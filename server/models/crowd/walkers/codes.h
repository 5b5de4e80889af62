/* Design codes: the speeds and flows that authorities ask for, in place of a laboratory's. */
#ifndef TS_MODELS_CROWD_CODES_H
#define TS_MODELS_CROWD_CODES_H

#include "models/crowd/floor/floor.h"

/* For `prepare`, once the rest of the floor is ready: fills in `square_gates`. */
void crowd_survey_gates(ts_context *context, crowd_floor *floor);

/* The code's highest speed on a node. */
double crowd_code_speed(const ts_context *context, size_t node);
double crowd_code_speed_on(const crowd_params *p, int ground);

/* The most that a walker may walk at in this tick, for the flow about it to keep to the code. */
double crowd_code_pace(ts_context *context, const ts_agent *self, size_t node, ts_vec heading);

#endif
