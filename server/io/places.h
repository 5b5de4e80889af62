/* What the model said of the map's named places in the latest ts_world_measure. */
#ifndef TS_IO_PLACES_H
#define TS_IO_PLACES_H

#include <jansson.h>
#include <tileswarm/world.h>

bool ts_has_places(const ts_world *world);

/* {place: {figure: value}}, with null for NAN. NULL when memory runs out. */
json_t *ts_describe_places(const ts_world *world);

#endif
