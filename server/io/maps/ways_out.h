/* From the bare walls of a picture or a CAD drawing to a building: its doors, outline and exits. */
#ifndef TS_IO_MAPS_WAYS_OUT_H
#define TS_IO_MAPS_WAYS_OUT_H

#include "space/map.h"
#include "space/reading.h"

/* Opens the doors that the reading names, walls up the ground outside, numbers the openings in
 * `origin` and marks the exits. `ink` is all that was drawn, and `green` the exits that were; the
 * second is changed. */
bool ts_find_ways_out(ts_map *map, const ts_map *ink, ts_map *green, const ts_reading *reading,
                      ts_map_origin *origin, ts_error *error);

#endif
