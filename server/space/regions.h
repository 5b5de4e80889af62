/* The connected parts of a map's floor, or of its walls. */
#ifndef TS_SPACE_REGIONS_H
#define TS_SPACE_REGIONS_H

#include "space/map.h"

typedef struct ts_run {
    uint16_t row, from, to; /* `to` is past its end */
    uint32_t region;
} ts_run;

typedef struct ts_region {
    uint32_t cells;
    uint16_t left, top, right, bottom; /* the last two are past its end */
    bool chosen;                       /* the caller's own, and false at first */
} ts_region;

typedef struct ts_regions {
    ts_run *runs;        /* in reading order */
    uint32_t *row_start; /* for each row and the end: its first run */
    ts_region *at;
    size_t run_count, count;
} ts_regions;

/* Floor joins along the sides of cells, as agents move; walls join at corners too. A map as
 * intricate as noise is bad input. On failure there is nothing to free. */
bool ts_regions_find(const ts_map *map, bool walls, ts_regions *regions, ts_error *error);
void ts_regions_free(ts_regions *regions);

/* The region that holds a cell of the map, or NULL. */
ts_region *ts_region_at(const ts_regions *regions, int column, int row);
ts_region *ts_region_largest(const ts_regions *regions); /* NULL if there are none */
bool ts_region_at_edge(const ts_region *region, const ts_map *map);

/* Fills the cells of every region that is, or is not, chosen. */
void ts_regions_fill(const ts_regions *regions, bool chosen, ts_map *map, bool wall);

#endif
