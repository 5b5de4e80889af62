#include "space/clearance.h"

#include "space/morphology.h"

#include <string.h>

/* Has a wall at x + 1, y + 1 if the top left corner of cell x, y is within `reach` of a wall. */
static ts_map *find_tight_corners(const ts_map *map, double reach, ts_error *error)
{
    ts_map *walls = ts_map_allocate(map->width + 2, map->height + 2, error);
    ts_map *beside = walls ? ts_map_allocate(walls->width, walls->height, error) : NULL;
    ts_map *tight = beside ? ts_map_allocate(walls->width, walls->height, error) : NULL;
    if (tight) {
        ts_map_fill(walls, (ts_cell_box){1, 1, map->width, map->height}, true);
        ts_map_invert(walls);
        ts_map_blend(walls, TS_EITHER, map, 1, 1);
    }
    /* A disc, row by row from its rim, so that each row only widens the one before. */
    for (int down = (int)ceil(reach) - 1, across = 0; tight && down >= 0; down--) {
        for (; across * across + down * down < reach * reach; across++) {
            ts_map_blend(beside, TS_EITHER, walls, -across, 0);
            ts_map_blend(beside, TS_EITHER, walls, across + 1, 0);
        }
        ts_map_blend(tight, TS_EITHER, beside, 0, -down);
        ts_map_blend(tight, TS_EITHER, beside, 0, down + 1);
    }
    ts_map_release(walls);
    ts_map_release(beside);
    return tight;
}

/* Takes out of a set of squares' top left cells those that are off the lattice. */
static void keep_lattice(ts_map *squares, int side)
{
    for (int row = 0; row < squares->height; row += side)
        ts_map_fill(squares, (ts_cell_box){0, row + 1, squares->width, side - 1}, false);
    for (int column = 0; column < squares->width; column += side)
        ts_map_fill(squares, (ts_cell_box){column + 1, 0, side - 1, squares->height}, false);
}

ts_map *ts_map_too_tight(const ts_map *map, ts_body body, ts_error *error)
{
    ts_map *corners = find_tight_corners(map, body.reach, error);
    ts_map *hemmed = corners ? ts_map_allocate(map->width, map->height, error) : NULL;
    ts_map *room = hemmed ? ts_map_copy_walls(map, error) : NULL;
    if (room) {
        ts_map_invert(hemmed);
        for (int i = 0; i < 4; i++)
            ts_map_blend(hemmed, TS_BOTH, corners, -1 - i % 2 * body.side, -1 - i / 2 * body.side);
        ts_map_invert(room);
    }
    bool done = room && ts_map_find_squares(room, body.side, error);
    if (done) {
        ts_map_blend(room, TS_EXCEPT, hemmed, 0, 0);
        if (body.side > 1)
            keep_lattice(room, body.side);
        done = ts_map_draw_squares(room, body.side, error);
        ts_map_invert(room);
    }
    ts_map_release(corners);
    ts_map_release(hemmed);
    return ts_map_keep_if(room, done);
}

bool ts_map_creep(ts_map *set, const ts_map *barrier, int steps, ts_error *error)
{
    ts_map *before = ts_map_allocate(set->width, set->height, error);
    for (int i = 0; before && i < steps && set->blocked > 0; i++) {
        memcpy(before->walls, set->walls, ts_map_walls_size(set));
        for (int way = -1; way <= 1; way += 2) {
            ts_map_blend(set, TS_EITHER, before, way, 0);
            ts_map_blend(set, TS_EITHER, before, 0, way);
        }
        ts_map_blend(set, TS_EXCEPT, barrier, 0, 0);
    }
    ts_map_release(before);
    return before != NULL;
}
