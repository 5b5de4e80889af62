/* What the program asks of GEOS: to read WKT, and to join cells into polygons. Nothing that a hash
 * depends on is computed there. */
#ifndef TS_IO_MAPS_GEOS_H
#define TS_IO_MAPS_GEOS_H

#include "space/map.h"

/* Adds the polygons and lines of some WKT to the last feature, and a point as a line of no length.
 * `warnings` may be NULL. */
bool ts_geometry_add_wkt(ts_geometry *geometry, const char *wkt, ts_warnings *warnings,
                         ts_error *error);

/* Adds the outlines of a map's walls to the last feature, in cells. */
bool ts_geometry_add_cells(ts_geometry *geometry, const ts_map *map, ts_error *error);

#endif
