/*
 * Shapes, or the cells of another map, painted onto a map's cells as walls.
 *
 * A cell is painted if its centre is covered. So is the nearest cell wherever something thinner
 * lies between two neighbouring centres. Areas therefore keep their size on average, and no wall
 * opens however thin it is.
 */
#ifndef TS_SPACE_PAINT_H
#define TS_SPACE_PAINT_H

#include "space/map.h"

/* Each takes the place of things from `target`'s frame. */
bool ts_paint_walls(ts_map *target, const ts_geometry *geometry, ts_error *error);
bool ts_paint_exits(ts_map *target, const ts_geometry *geometry, ts_error *error);

/* The two share their top left corner, and a cell of `target` is `ratio` cells of `source` wide. */
void ts_paint_cells(ts_map *target, const ts_map *source, double ratio);

/* Counts the free cells whose centres lie inside a feature. */
bool ts_count_free_cells(const ts_map *map, const ts_geometry *geometry, size_t feature,
                         size_t *count, ts_error *error);

#endif
