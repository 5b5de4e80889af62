#include "space/survey.h"

#include "space/building.h"
#include "space/morphology.h"
#include "space/regions.h"

/* Painting closes no gap of 3 cells or more, so with these no gap that is a door. */
#define SAFE_CELL 0.125

/* ---- Sealed floor ---------------------------------------------------------------------------- */

static bool choose_marked(ts_regions *floor, const ts_map *map, bool exits)
{
    bool any = false;
    for (size_t i = 0; i < map->mark_count; i++) {
        ts_mark mark = map->marks[i];
        ts_region *region = ts_region_at(floor, mark.column, mark.row);
        if (region && exits && mark.letter == TS_EXIT_MARK)
            any = region->chosen = true;
        else if (region && !exits)
            region->chosen = false;
    }
    return any;
}

static bool choose_ways_out(ts_regions *floor, const ts_map *map, bool edge_exits)
{
    if (choose_marked(floor, map, true))
        return true;
    bool any = false;
    for (size_t i = 0; edge_exits && i < floor->count; i++)
        any |= floor->at[i].chosen = ts_region_at_edge(&floor->at[i], map);
    if (!any && floor->count > 0)
        ts_region_largest(floor)->chosen = true;
    return any;
}

/* Returns whether that chose any more. */
static bool join_row(ts_regions *floor, const ts_map *map, int row)
{
    const ts_map *aprons = map->building->aprons;
    bool any = false;
    for (int column = 0; (column = ts_map_next(aprons, column, row, true)) < map->width; column++) {
        ts_vec at = ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, map->cell);
        ts_vec other = ts_scale(ts_building_footing(map, at).at, 1 / map->cell);
        ts_region *here = ts_region_at(floor, column, row);
        ts_region *there = ts_region_at(floor, (int)other.x, (int)other.y);
        if (here && there && here->chosen != there->chosen)
            any = here->chosen = there->chosen = true;
    }
    return any;
}

/* The highest storey comes first in the atlas, and exits are mostly on the lowest. */
static void choose_by_stairs(ts_regions *floor, const ts_map *map)
{
    for (bool any = true; any;) {
        any = false;
        for (int row = map->height - 1; row >= 0; row--)
            any |= join_row(floor, map, row);
    }
}

/* Fills `cells` with the floor that is not chosen, but for empty pockets. */
static void collect(ts_regions *floor, const ts_map *map, double least, ts_map *cells)
{
    ts_regions_fill(floor, false, cells, true);
    for (size_t i = 0; i < floor->count; i++)
        floor->at[i].chosen = floor->at[i].cells < least;
    choose_marked(floor, map, false);
    ts_regions_fill(floor, true, cells, false);
}

/* Drops the parts of under `least` cells, counts the rest, and finds a place in the largest. */
static bool count_parts(ts_sealed *sealed, double least, ts_error *error)
{
    sealed->parts = 0;
    if (sealed->cells->blocked == 0)
        return true;
    ts_regions parts;
    ts_map_invert(sealed->cells);
    bool found = ts_regions_find(sealed->cells, false, &parts, error);
    ts_map_invert(sealed->cells);
    for (size_t i = 0; i < parts.count; i++)
        parts.at[i].chosen = parts.at[i].cells < least;
    ts_regions_fill(&parts, true, sealed->cells, false);
    uint32_t most = 0;
    for (size_t i = 0; i < parts.run_count; i++) {
        ts_run run = parts.runs[i];
        ts_region *part = &parts.at[run.region];
        if (part->chosen || 2 * run.row + 1 < part->top + part->bottom - 1)
            continue;
        if (part->cells > most) {
            most = part->cells;
            sealed->largest = (ts_point){(run.from + run.to) / 2.0, run.row + 0.5};
        }
        sealed->parts++;
        part->chosen = true; /* counted */
    }
    ts_regions_free(&parts);
    return found;
}

bool ts_find_sealed(const ts_map *map, bool edge_exits, double least, ts_sealed *sealed,
                    ts_error *error)
{
    ts_regions floor;
    *sealed = (ts_sealed){0};
    if (!ts_regions_find(map, false, &floor, error))
        return false;
    sealed->cells = ts_map_create(map->width, map->height, error);
    if (sealed->cells) {
        sealed->from_exits = choose_ways_out(&floor, map, edge_exits);
        if (map->building)
            choose_by_stairs(&floor, map);
        collect(&floor, map, least, sealed->cells);
    }
    ts_regions_free(&floor);
    sealed->cells = ts_map_keep_if(sealed->cells, sealed->cells && count_parts(sealed, 0, error));
    return sealed->cells != NULL;
}

bool ts_sealed_subtract(ts_sealed *sealed, const ts_map *other, double least, ts_error *error)
{
    ts_map_blend(sealed->cells, TS_EXCEPT, other, 0, 0);
    return count_parts(sealed, least, error);
}

/* ---- Floor behind a slit --------------------------------------------------------------------- */

/* An exit may lie against a wall, where no body stands, so the floor just before it serves. */
static bool choose_at_exits(ts_regions *room, const ts_map *map, ts_body body, ts_error *error)
{
    ts_map *exits = ts_map_of_exits(map, error);
    if (exits && exits->blocked == 0) {
        ts_map_fill(exits, (ts_cell_box){1, 1, map->width - 2, map->height - 2}, true);
        ts_map_blend(exits, TS_EITHER, map, 0, 0);
        ts_map_invert(exits);
    }
    bool done = exits && ts_map_creep(exits, map, (int)ceil(body.reach) + body.side - 1, error);
    for (size_t i = 0; done && i < room->run_count; i++) {
        ts_run run = room->runs[i];
        room->at[run.region].chosen |=
            ts_map_any_wall(exits, (ts_cell_box){run.from, run.row, run.to - run.from, 1});
    }
    ts_map_release(exits);
    return done;
}

/* The parts of the floor on which the body can stand. Those that it can leave are chosen. */
static bool find_room(const ts_map *map, ts_body body, const ts_sealed *sealed, ts_regions *room,
                      ts_error *error)
{
    ts_map *tight = ts_map_too_tight(map, body, error);
    if (tight)
        ts_map_blend(tight, TS_EITHER, sealed->cells, 0, 0);
    bool done = tight && ts_regions_find(tight, false, room, error) &&
                (!sealed->from_exits || choose_at_exits(room, map, body, error));
    ts_map_release(tight);
    if (done && !sealed->from_exits && room->count > 0)
        ts_region_largest(room)->chosen = true;
    if (done && map->building)
        choose_by_stairs(room, map);
    return done;
}

/* Gives a set that is only the middles of rooms their floor up to the walls. */
static bool add_margins(ts_map *middles, const ts_map *map, const ts_regions *room, ts_body body,
                        ts_error *error)
{
    ts_map *barrier = ts_map_copy_walls(map, error);
    if (barrier)
        ts_regions_fill(room, true, barrier, true);
    bool done = barrier && ts_map_creep(middles, barrier, 2 * ((int)body.reach + body.side), error);
    ts_map_release(barrier);
    return done;
}

bool ts_seal_slits(const ts_map *map, ts_body body, double least, ts_sealed *sealed,
                   ts_error *error)
{
    ts_regions room = {0};
    ts_sealed behind = {.cells = ts_map_create(map->width, map->height, error)};
    bool done = behind.cells && find_room(map, body, sealed, &room, error);
    if (done)
        ts_regions_fill(&room, false, behind.cells, true);
    if (done && behind.cells->blocked > 0) {
        done = add_margins(behind.cells, map, &room, body, error) &&
               count_parts(&behind, least, error);
        sealed->by_slits |= behind.parts > 0;
        ts_map_blend(sealed->cells, TS_EITHER, behind.cells, 0, 0);
        done = done && count_parts(sealed, 0, error);
    }
    ts_regions_free(&room);
    ts_map_release(behind.cells);
    return done;
}

/* ---- Closed doors: each joins two walls, or parts two rooms ---------------------------------- */

static ts_region *region_under(const ts_regions *regions, const ts_map *map, ts_point cells)
{
    bool inside = cells.x >= 0 && cells.y >= 0 && cells.x < map->width && cells.y < map->height;
    return inside ? ts_region_at(regions, (int)cells.x, (int)cells.y) : NULL;
}

/* How many regions of `from` that span `least` cells lie in the same region of `to` as another. */
static bool count_shared(const ts_map *from, const ts_map *to, bool walls, double least,
                         size_t *count, ts_error *error)
{
    ts_regions sources = {0};
    ts_regions targets = {0};
    bool found = ts_regions_find(from, walls, &sources, error) &&
                 ts_regions_find(to, walls, &targets, error);
    for (size_t i = 0; found && i < sources.run_count; i++) {
        ts_run run = sources.runs[i];
        ts_region *source = &sources.at[run.region];
        if (source->chosen ||
            fmax(source->right - source->left, source->bottom - source->top) < least)
            continue;
        ts_point middle = {floor((run.from + run.to) / 2.0) + 0.5, run.row + 0.5};
        ts_region *target = region_under(
            &targets, to, ts_frame_to_cells(&to->frame, ts_frame_from_cells(&from->frame, middle)));
        if (target) {
            *count += target->chosen;
            source->chosen = target->chosen = true;
        }
    }
    ts_regions_free(&sources);
    ts_regions_free(&targets);
    return found;
}

bool ts_map_is_open_at_edge(const ts_map *map)
{
    size_t inner = (size_t)(fmax(map->width - 2, 0) * fmax(map->height - 2, 0));
    return ts_map_count_edge_walls(map) < ts_map_cells(map) - inner;
}

/* Its own cells, or its shapes on cells several times finer. */
static ts_map *finer_walls(const ts_map *map, const ts_map_size *size, ts_error *error)
{
    ts_map_size fine = {.frame = map->frame};
    if (map->frame.drawn) {
        double times = fmin(ceil(size->cell / SAFE_CELL),
                            floor(TS_MAX_MAP_SIDE / fmax(size->columns, size->rows)));
        fine = *size;
        fine.frame.cell /= times;
        fine.columns *= times;
        fine.rows *= times;
    }
    return ts_map_fit_walls(map, &fine, error);
}

bool ts_count_closed_doors(const ts_map *map, const ts_map_size *size, size_t *count,
                           ts_error *error)
{
    *count = 0;
    bool finer_known = map->frame.drawn || size->frame.cell > 1.000001 * map->frame.cell;
    if (!finer_known || (map->frame.drawn && size->cell <= SAFE_CELL))
        return true;
    ts_map *coarse = ts_map_fit_walls(map, size, error);
    ts_map *fine = coarse ? finer_walls(map, size, error) : NULL;
    bool counted =
        fine &&
        count_shared(coarse, fine, false, size->cell > SAFE_CELL ? 2 : 1 / size->cell, count,
                     error) &&
        (size->cell <= SAFE_CELL ||
         count_shared(fine, coarse, true, coarse->frame.cell / fine->frame.cell, count, error));
    if (counted && *count == 0)
        *count = ts_map_is_open_at_edge(fine) && !ts_map_is_open_at_edge(coarse);
    ts_map_release(coarse);
    ts_map_release(fine);
    return counted;
}
