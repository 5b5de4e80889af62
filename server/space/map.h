/* The obstacle map: a grid of walls and marks. Once filled it is immutable, for any thread. */
#ifndef TS_SPACE_MAP_H
#define TS_SPACE_MAP_H

#include <stdatomic.h>
#include <tileswarm/base.h>

/* A letter on a free cell, such as 'H' for a human. */
typedef struct ts_mark {
    uint16_t column, row;
    char letter;
} ts_mark;

typedef struct ts_map {
    int width, height; /* in cells */
    size_t stride;     /* words a row */
    uint64_t *walls;   /* bit `column % 64` of word `row * stride + column / 64` */
    size_t blocked;    /* wall cells */
    ts_mark *marks;    /* in reading order */
    size_t mark_count, mark_capacity;
    atomic_int references;
} ts_map;

/* Whether a map of that many cells is within the limit. Takes sizes as a file may claim them. */
bool ts_map_check_size(int64_t width, int64_t height, ts_error *error);

/* A map with no walls and one reference. Refuses a size past the limit before it allocates. */
ts_map *ts_map_create(int width, int height, ts_error *error);
ts_map *ts_map_retain(ts_map *map);
void ts_map_release(ts_map *map); /* NULL is allowed */

/* A rectangle of cells. The part of it outside the map is ignored. */
typedef struct ts_area {
    int column, row, width, height;
} ts_area;

void ts_map_set_wall(ts_map *map, int column, int row, bool wall);
void ts_map_fill(ts_map *map, ts_area area, bool wall);
bool ts_map_any_wall(const ts_map *map, ts_area area);

/* Marks must be added in reading order. */
bool ts_map_add_mark(ts_map *map, ts_mark mark, ts_error *error);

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
