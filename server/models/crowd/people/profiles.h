/* Profiles: named sorts of people, each with its own speeds and size. */
#ifndef TS_MODELS_CROWD_PEOPLE_PROFILES_H
#define TS_MODELS_CROWD_PEOPLE_PROFILES_H

#include "models/crowd/floor/floor.h"

/* Reads the parameter `profiles` and the traits of each area, and checks every mix. */
bool crowd_read_profiles(ts_context *context, crowd_floor *floor, ts_error *error);

/* A new walker's traits: those of its area, or else of a profile that is drawn for it. */
crowd_traits crowd_draw_traits(ts_context *context, const crowd_group *group);

#endif
