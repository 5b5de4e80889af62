#include "space/fit.h"
#include "space/doorways.h"

#include "runtime/error.h"
#include "space/morphology.h"
#include "space/paint.h"
#include "space/regions.h"
#include "space/sheets.h"
#include <stdlib.h>

#define FINEST_CELL 0.05
#define FINEST_PIXEL 0.02 /* that a small picture keeps as its cell */
#define SMALL_MAP 250000  /* cells */
#define FINEST_TOWN_CELL 1
#define TOWN_ARITY 48
#define ROUNDING 1e-6 /* of a cell */

/* ---- Size ------------------------------------------------------------------------------------ */

/* At 0.1 m no door can close, and finer cells cost four times as much. So only a small plan gets
 * finer ones, and only a very large one coarser. */
static double usual_cell(double width, double height, bool town)
{
    static const double steps[] = {1, 2, 5};
    double cell = town ? FINEST_TOWN_CELL : FINEST_CELL;
    if (!town && width * height <= SMALL_MAP * cell * cell && fmax(width, height) <= 2000 * cell)
        return cell;
    double decade = town ? 10 : 1;
    for (int i = 0;; i++) {
        cell = steps[i % 3] * decade / 10;
        double most = 4e6; /* cells */
        if (town)
            most = i == 0 ? 1.5e6 : 9e6;
        if (width * height <= most * cell * cell &&
            fmax(width, height) <= (TS_MAX_MAP_SIDE - 4) * cell)
            return cell;
        decade *= i % 3 == 2 ? 10 : 1;
    }
}

static ts_point extent_of(const ts_map *map)
{
    const ts_frame *frame = &map->frame;
    if (!frame->drawn)
        return (ts_point){map->width * frame->cell, map->height * frame->cell};
    return (ts_point){frame->bounds.most.x - frame->bounds.least.x,
                      frame->bounds.most.y - frame->bounds.least.y};
}

/* Cells of a picture are merged by a whole number, and never split. */
static double choose_cell(const ts_map *map, double unit)
{
    ts_point extent = extent_of(map);
    double usual = usual_cell(extent.x * unit, extent.y * unit, map->frame.town);
    if (map->frame.drawn)
        return usual;
    double own = map->frame.cell * unit;
    if (own >= FINEST_PIXEL && ts_map_cells(map) <= SMALL_MAP)
        return own;
    double merged = floor(fmin(usual, 2 * FINEST_CELL) / own + ROUNDING);
    return own * fmax(fmax(merged, ceil(FINEST_CELL / own - ROUNDING)), 1);
}

/* Edges at whole multiples of the cell, so that round coordinates lie on them. A floor gets a rim
 * of wall, or its sides would count as openings in the map's edge. */
static void lay_over_shapes(const ts_map *map, ts_map_size *size)
{
    ts_extent bounds = map->frame.bounds;
    double cell = size->frame.cell;
    double rim = ts_geometry_has(&map->geometry, TS_ROLE_FLOOR);
    double left = floor(bounds.least.x / cell + ROUNDING) - rim;
    double top = ceil(bounds.most.y / cell - ROUNDING) + rim;
    size->frame.corner = (ts_point){left * cell, top * cell};
    size->columns = fmax(ceil(bounds.most.x / cell - ROUNDING) + rim - left, 1);
    size->rows = fmax(top - (floor(bounds.least.y / cell + ROUNDING) - rim), 1);
}

/* A model with patches pays for every cell, so it gets what it asks for. */
static double cell_for(const ts_map *map, ts_sizing sizing, double unit)
{
    if (sizing.map_cell == 0)
        return choose_cell(map, unit);
    bool keeps_doors = sizing.doorways && !sizing.whole_cells;
    return keeps_doors && (ts_moves_doors(map, sizing.map_cell, unit) ||
                           (sizing.map_cell > TS_COARSEST_DOOR_CELL && ts_any_line_exit(map)))
               ? fmin(choose_cell(map, unit), sizing.map_cell)
               : sizing.map_cell;
}

/* Tiles keep their size, unless there would be too many. Most of a wide town's would be empty. */
static void lay_tiles(ts_map_size *size, ts_sizing sizing)
{
    double side = fmax(size->columns, size->rows);
    double cells = sizing.tile_size / size->cell;
    if (sizing.whole_cells && !size->by_tiles && fabs(cells - fmax(round(cells), 1)) > 1e-11)
        sizing.tile_size = fmax(round(cells), 1) * size->cell;
    double tiles = size->by_tiles ? ceil(side / sizing.tile_cells)
                                  : fmax(ceil(side * size->cell / sizing.tile_size - 1e-12), 1);
    double merged =
        size->by_tiles ? 1 : ceil(tiles / (size->frame.town ? TOWN_ARITY : TS_MAX_ARITY));
    size->tile = sizing.tile_size * merged;
    size->arity = (int)ceil(tiles / merged);
}

ts_map_size ts_building_size(const ts_building *building, ts_sizing sizing)
{
    /* Doors matter more here than on open ground, so cells stay fine for four times the area. */
    double side = sqrt(ts_sheets_area(building)) / 2;
    if (sizing.map_cell > fmax(TS_COARSEST_DOOR_CELL, usual_cell(side, side, false)))
        sizing.map_cell = 0; /* it would move the doors */
    double cell = sizing.map_cell > 0 ? sizing.map_cell : usual_cell(side, side, false);
    ts_point cells = ts_sheets_arrange(building, cell, NULL);
    if (sizing.map_cell == 0 && fmax(cells.x, cells.y) > TS_MAX_MAP_SIDE) {
        cell = usual_cell(cells.x * cell, cells.y * cell, false);
        cells = ts_sheets_arrange(building, cell, NULL);
    }
    ts_map_size size = {.unit = 1,
                        .cell = cell,
                        .columns = cells.x,
                        .rows = cells.y,
                        .frame = {.cell = cell, .scaled = true, .y_up = true}};
    lay_tiles(&size, sizing);
    return size;
}

ts_map_size ts_map_size_of(const ts_map *map, ts_sizing sizing)
{
    if (map->building)
        return ts_building_size(map->building, sizing);
    const ts_frame *frame = &map->frame;
    ts_map_size size = {
        .unit = ts_frame_unit(frame), .frame = *frame, .columns = map->width, .rows = map->height};
    size.by_tiles = !frame->scaled && sizing.map_width == 0 && sizing.map_cell == 0;
    if (sizing.map_width > 0)
        size.unit = sizing.map_width / extent_of(map).x;
    else if (!frame->scaled)
        size.unit = sizing.tile_size / sizing.tile_cells;

    size.cell = size.unit;
    if (!size.by_tiles) {
        size.cell = cell_for(map, sizing, size.unit);
        size.frame.cell = size.cell / size.unit;
        size.columns = fmax(round(map->width * frame->cell / size.frame.cell), 1);
        size.rows = fmax(round(map->height * frame->cell / size.frame.cell), 1);
    }
    if (frame->drawn)
        lay_over_shapes(map, &size);
    lay_tiles(&size, sizing);
    return size;
}

/* ---- Walls ----------------------------------------------------------------------------------- */

static double ratio_of(const ts_map *fitted, const ts_map *map)
{
    return fitted->frame.cell / map->frame.cell;
}

ts_map *ts_map_create_sized(const ts_map_size *size, ts_error *error)
{
    double side = fmax(size->columns, size->rows);
    if (!(side <= TS_MAX_MAP_SIDE)) {
        ts_refuse(error, "map_cell",
                  "at a map_cell of %g the map is %.0f x %.0f cells, and the limit is %d a side; "
                  "raise map_cell to %.2g",
                  size->cell, size->columns, size->rows, TS_MAX_MAP_SIDE,
                  1.06 * size->cell * side / TS_MAX_MAP_SIDE);
        return NULL;
    }
    return ts_map_create((int)size->columns, (int)size->rows, error);
}

ts_map *ts_map_fit_walls(const ts_map *map, const ts_map_size *size, ts_error *error)
{
    bool same = map->walls && size->frame.cell == map->frame.cell;
    ts_map *fitted = same ? ts_map_copy_walls(map, error) : ts_map_create_sized(size, error);
    if (!fitted)
        return NULL;
    fitted->frame = size->frame;
    fitted->cell = size->cell;
    if (!same && map->frame.drawn)
        return ts_map_keep_if(fitted, ts_paint_walls(fitted, &map->geometry, error));
    if (!same)
        ts_paint_cells(fitted, map, ratio_of(fitted, map));
    return fitted;
}

/* Whoever started in one would be out of everyone's reach. */
static bool fill_courtyards(ts_map *town, ts_error *error)
{
    ts_regions floor;
    if (!ts_regions_find(town, false, &floor, error))
        return false;
    for (size_t i = 0; i < floor.count; i++)
        floor.at[i].chosen = ts_region_at_edge(&floor.at[i], town);
    size_t before = town->blocked;
    ts_regions_fill(&floor, false, town, true);
    town->courtyard_cells = town->blocked - before;
    ts_regions_free(&floor);
    return true;
}

/* ---- Marks ----------------------------------------------------------------------------------- */

/* The doorsteps of two windows may join, and must be no way round from room to room. Those that a
 * drawn exit touches stay. */
static bool close_guessed(ts_map *fitted, const ts_map *guessed, const ts_map *exits, double ratio,
                          ts_error *error)
{
    ts_regions steps = {0};
    ts_map *painted = ts_map_create(fitted->width, fitted->height, error);
    if (painted)
        ts_paint_cells(painted, guessed, ratio);
    bool done = painted && ts_regions_find(painted, true, &steps, error);
    for (size_t i = 0; i < steps.run_count; i++) {
        ts_run run = steps.runs[i];
        steps.at[run.region].chosen |=
            ts_map_any_wall(exits, (ts_cell_box){run.from, run.row, run.to - run.from, 1});
    }
    ts_regions_fill(&steps, false, fitted, true);
    ts_regions_free(&steps);
    ts_map_release(painted);
    return done;
}

/* An exit is a stretch of floor, and is painted as walls are. One that is drawn replaces those that
 * were guessed. */
static bool paint_exits(ts_map *exits, ts_map *fitted, const ts_map *map, bool doorways,
                        ts_error *error)
{
    ts_map *marked = ts_map_of_exits(map, error);
    if (!marked)
        return false;
    bool replaced = map->frame.exits_guessed && ts_geometry_has(&map->geometry, TS_AREA_EXIT);
    if (marked->blocked > 0 && !replaced)
        ts_paint_cells(exits, marked, ratio_of(exits, map));
    bool done = doorways && ts_any_line_exit(map)
                    ? ts_paint_doorways(exits, fitted, &map->geometry, error)
                    : ts_paint_exits(exits, &map->geometry, error);
    done = done && (!replaced || close_guessed(fitted, marked, exits, ratio_of(exits, map), error));
    ts_map_release(marked);
    return done;
}

/* Any other mark is one agent. It takes its own cell, or else a free one beside it. */
static bool move_mark(ts_map *fitted, ts_map *taken, ts_mark mark, double ratio, ts_error *error)
{
    static const int steps[][2] = {{0, 0},   {-1, 0}, {1, 0},  {0, -1}, {0, 1},
                                   {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    for (int i = 0; i < TS_COUNT(steps); i++) {
        int column = (int)((mark.column + 0.5) / ratio) + steps[i][0];
        int row = (int)((mark.row + 0.5) / ratio) + steps[i][1];
        if (!ts_map_wall(taken, column, row)) {
            ts_map_set_wall(taken, column, row, true);
            return ts_map_add_mark(fitted, (ts_mark){(uint16_t)column, (uint16_t)row, mark.letter},
                                   error);
        }
    }
    return ts_refuse(error, "map_cell",
                     "cells of %g leave no room for the %c at row %d, column %d; lower map_cell",
                     fitted->cell, mark.letter, mark.row + 1, mark.column + 1);
}

static bool fit_marks(ts_map *fitted, const ts_map *map, bool doorways, ts_error *error)
{
    if (map->mark_count == 0 && map->geometry.area_count == 0)
        return true;
    ts_map *exits = ts_map_create(fitted->width, fitted->height, error);
    if (exits)
        exits->frame = fitted->frame;
    bool painted = exits && paint_exits(exits, fitted, map, doorways, error);
    ts_map *taken = painted ? ts_map_copy_walls(fitted, error) : NULL;
    bool done = taken != NULL;
    for (size_t i = 0; done && i < map->mark_count; i++)
        done = map->marks[i].letter == TS_EXIT_MARK ||
               move_mark(fitted, taken, map->marks[i], ratio_of(fitted, map), error);
    if (done)
        ts_map_blend(exits, TS_EXCEPT, taken, 0, 0);
    done = done && ts_map_mark_exits(fitted, exits, error);
    ts_map_sort_marks(fitted);
    ts_map_release(taken);
    ts_map_release(exits);
    return done;
}

ts_map *ts_map_fit(const ts_map *map, ts_sizing sizing, ts_error *error)
{
    ts_map_size size = ts_map_size_of(map, sizing);
    ts_map *fitted = ts_map_fit_walls(map, &size, error);
    return ts_map_keep_if(fitted, fitted && (!map->frame.town || fill_courtyards(fitted, error)) &&
                                      fit_marks(fitted, map, sizing.doorways, error) &&
                                      ts_geometry_copy(&fitted->geometry, &map->geometry, error));
}

/* ---- From shapes ----------------------------------------------------------------------------- */

/* Nothing beyond a floor can matter. Without one, all that is drawn does. */
static ts_extent bounds_of(const ts_geometry *geometry)
{
    bool any_floor = ts_geometry_has(geometry, TS_ROLE_FLOOR);
    ts_extent bounds = TS_NO_EXTENT;
    for (size_t i = 0; i < ts_feature_count(geometry); i++)
        if (!any_floor || ts_feature_at(geometry, i)->role == TS_ROLE_FLOOR)
            ts_extent_cover(&bounds, geometry, ts_feature_at(geometry, i));
    return bounds;
}

ts_map *ts_map_from_shapes(ts_geometry *geometry, ts_frame frame, ts_error *error)
{
    frame.drawn = frame.scaled = frame.y_up = true;
    frame.cell = 1;
    if (frame.bounds.least.x == frame.bounds.most.x)
        frame.bounds = bounds_of(geometry);
    ts_map shapes = {.frame = frame, .geometry = *geometry};
    ts_point extent = extent_of(&shapes);
    ts_map *map = NULL;
    if (extent.x >= 1e-3 && extent.y >= 1e-3) {
        ts_map_size size = ts_map_size_of(&shapes, (ts_sizing){.tile_size = 1, .tile_cells = 1});
        map = ts_map_fit_walls(&shapes, &size, error);
    } else {
        ts_fail(error, TS_BAD_INPUT, "the map's shapes enclose no area; it needs a polygon");
    }
    if (map) {
        map->geometry = *geometry;
        *geometry = (ts_geometry){0};
    }
    ts_geometry_free(geometry);
    return map;
}
