/* The properties of the map's areas that the crowd reads. */
#ifndef TS_MODELS_CROWD_FLOOR_PROPERTIES_H
#define TS_MODELS_CROWD_FLOOR_PROPERTIES_H

#include "models/crowd/floor/floor.h"

#define LONGEST_TIME 1e6

extern const ts_area_property crowd_area_properties[];

static inline bool crowd_holds_people(const ts_area *area)
{
    return area->role == TS_AREA_START || area->role == TS_AREA_SOURCE;
}

typedef struct crowd_property {
    const char *key;
    double *value;
    double least, most;
} crowd_property;

/* One that the area lacks becomes NAN. */
bool crowd_read_property(const ts_area *area, crowd_property wanted, ts_error *error);

#endif
