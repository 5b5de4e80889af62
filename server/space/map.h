/* The obstacle map: a grid of walls and marks. Once filled it is immutable, for any thread. */
#ifndef TS_SPACE_MAP_H
#define TS_SPACE_MAP_H

#include "runtime/blob.h"
#include "runtime/warnings.h"
#include "space/frame.h"
#include <stdatomic.h>

#define TS_EXIT_MARK 'E'

/* A letter on a free cell, such as 'H' for a human. */
typedef struct ts_mark {
    uint16_t column, row;
    char letter;
} ts_mark;

enum {
    TS_MAX_OPENINGS = 200, /* that are numbered */
};

/* A gap in a building's outer wall, in cells. */
typedef struct ts_opening {
    ts_point middle;
    double width;
} ts_opening;

/* What reading a file left behind. It is not part of a stored scenario. */
typedef struct ts_map_origin {
    ts_blob *file;   /* if other settings would read it otherwise; or NULL */
    ts_blob *areas;  /* the JSON of those that a scenario gave beside the file; or NULL */
    ts_blob *layers; /* the JSON list of those of a DXF drawing; or NULL */
    bool outlined;   /* the ground around the building was made wall */
    bool shapes;     /* it was GeoJSON or WKT */
    bool picture;    /* each cell was a pixel */
    int thin_lines;  /* of a picture: the map_lines that would leave out its clutter, or 0 */
    ts_opening openings[TS_MAX_OPENINGS]; /* of a picture, if they were looked for */
    int opening_count;
    ts_warnings warnings;
} ts_map_origin;

typedef struct ts_map {
    int width, height; /* in cells */
    size_t stride;     /* words a row */
    uint64_t *walls;   /* bit `column % 64` of word `row * stride + column / 64` */
    size_t blocked;    /* wall cells */
    ts_mark *marks;    /* in reading order */
    size_t mark_count, mark_capacity;
    ts_frame frame;
    ts_geometry geometry;
    ts_map_origin *origin;        /* or NULL */
    struct ts_building *building; /* NULL without storeys; see building.h */

    /* Only of a map that ts_map_fit made. */
    double cell;            /* in the world's unit */
    size_t courtyard_cells; /* of a town, which were made wall */
    struct ts_areas *areas; /* one block from malloc, or NULL; see world/calls/areas.h */

    atomic_int references;
} ts_map;

/* A map with no walls and one reference. Refuses a size past the limit before it allocates. */
ts_map *ts_map_create(int64_t width, int64_t height, ts_error *error);

/* The same for working space, which may be up to 65,535 cells a side. */
ts_map *ts_map_allocate(int width, int height, ts_error *error);

/* A copy of the walls alone. */
ts_map *ts_map_copy_walls(const ts_map *map, ts_error *error);

/* Gives `map` if it was filled, and otherwise releases it. */
ts_map *ts_map_keep_if(ts_map *map, bool filled);

ts_map *ts_map_retain(ts_map *map);
void ts_map_release(ts_map *map); /* NULL is allowed */

void ts_building_free(struct ts_building *building);

/* A rectangle of cells. The part of it outside the map is ignored. */
typedef struct ts_cell_box {
    int column, row, width, height;
} ts_cell_box;

void ts_map_set_wall(ts_map *map, int column, int row, bool wall);
void ts_map_fill(ts_map *map, ts_cell_box area, bool wall);
bool ts_map_any_wall(const ts_map *map, ts_cell_box area);
size_t ts_map_count_walls(const ts_map *map, ts_cell_box area);
size_t ts_map_count_edge_walls(const ts_map *map);

/* The first column from `column` on that is a wall, or is free; otherwise the map's width. */
int ts_map_next(const ts_map *map, int column, int row, bool wall);

static inline size_t ts_map_cells(const ts_map *map)
{
    return (size_t)map->width * (size_t)map->height;
}

static inline size_t ts_map_walls_size(const ts_map *map)
{
    return (size_t)map->height * map->stride * sizeof *map->walls;
}

/* Marks must be added in reading order, or sorted afterwards. */
bool ts_map_add_mark(ts_map *map, ts_mark mark, ts_error *error);
void ts_map_sort_marks(ts_map *map);
bool ts_map_has_mark(const ts_map *map, char letter);

/* From the cells that are marked as exits to a map with a wall on each, and back. */
ts_map *ts_map_of_exits(const ts_map *map, ts_error *error);
bool ts_map_mark_exits(ts_map *map, const ts_map *exits, ts_error *error);

/* The letter on a cell, or 0. */
char ts_map_mark(const ts_map *map, int column, int row);

/* Everything outside the map is wall. */
static inline bool ts_map_wall(const ts_map *map, int column, int row)
{
    if (column < 0 || row < 0 || column >= map->width || row >= map->height)
        return true;
    return (map->walls[(size_t)row * map->stride + (size_t)column / 64] >> (column % 64)) & 1;
}

#endif
