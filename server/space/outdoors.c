#include "space/outdoors.h"

#include "runtime/error.h"
#include "space/morphology.h"
#include "space/outline.h"
#include "space/regions.h"
#include <stdlib.h>

enum {
    DOORS_A_SIDE = 6, /* the square is this share of the building's shorter side */
    SMALLEST_BUILDING = 12,
    STRAYS_A_BUILDING = 20,
};

/* ---- Where a square too large for any door can be slid from beyond the map's edge ------------ */

/* Leaves only the part that holds the top left cell. */
static bool keep_first_part(ts_map *set, ts_error *error)
{
    ts_regions parts;
    ts_map_invert(set);
    if (!ts_regions_find(set, false, &parts, error))
        return false;
    parts.at[0].chosen = true;
    ts_regions_fill(&parts, false, set, true);
    ts_map_invert(set);
    ts_regions_free(&parts);
    return true;
}

static bool slide_square(const ts_map *map, int side, ts_map *ground, ts_error *error)
{
    ts_map *wide = ts_map_allocate(map->width + 2 * side, map->height + 2 * side, error);
    if (!wide)
        return false;
    ts_map_blend(wide, TS_EITHER, map, side, side);
    ts_map_invert(wide);
    bool done = ts_map_find_squares(wide, side, error) && keep_first_part(wide, error) &&
                ts_map_draw_squares(wide, side, error);
    ts_map_blend(ground, TS_EITHER, wide, -side, -side);
    ts_map_release(wide);
    return done;
}

/* The free cells that are not ground but lie beside it. */
static ts_map *find_openings(const ts_map *map, const ts_map *ground, ts_error *error)
{
    ts_map *openings = ts_map_allocate(map->width, map->height, error);
    for (int step = -1; openings && step <= 1; step += 2) {
        ts_map_blend(openings, TS_EITHER, ground, step, 0);
        ts_map_blend(openings, TS_EITHER, ground, 0, step);
    }
    if (openings) {
        ts_map_blend(openings, TS_EXCEPT, ground, 0, 0);
        ts_map_blend(openings, TS_EXCEPT, map, 0, 0);
    }
    return openings;
}

static bool choose_nooks(ts_regions *rooms, const ts_map *openings, double smallest_room,
                         ts_error *error)
{
    double *mouth = calloc(rooms->count + 1, sizeof *mouth);
    if (!mouth)
        return ts_out_of_memory(error);
    for (const ts_run *run = rooms->runs; run < rooms->runs + rooms->run_count; run++)
        mouth[run->region] += (double)ts_map_count_walls(
            openings, (ts_cell_box){run->from, run->row, run->to - run->from, 1});
    for (size_t i = 0; i < rooms->count; i++)
        rooms->at[i].chosen =
            mouth[i] > 0 && rooms->at[i].cells <= fmax(mouth[i] * mouth[i], smallest_room);
    free(mouth);
    return true;
}

/* A nook in the outer wall is too small for the square, but unlike a room it is tiny or mostly
 * mouth. */
static bool add_nooks(const ts_map *map, int side, ts_map *ground, ts_error *error)
{
    ts_map *openings = find_openings(map, ground, error);
    ts_map *shut = openings ? ts_map_copy_walls(map, error) : NULL;
    ts_regions rooms = {0};
    if (shut)
        ts_map_blend(shut, TS_EITHER, ground, 0, 0);
    bool done = shut && ts_regions_find(shut, false, &rooms, error) &&
                choose_nooks(&rooms, openings, side * side / 16.0, error);
    ts_regions_fill(&rooms, true, ground, true);
    ts_regions_free(&rooms);
    ts_map_release(shut);
    ts_map_release(openings);
    return done;
}

/* Ground lies along much of the map's edge, and the walls enclose much. Gaps are at most a
 * fifth of the outline. */
static bool is_building(const ts_map *map, ts_cell_box box, const ts_outdoors *found)
{
    double indoors = (double)(ts_map_cells(map) - map->blocked - found->ground->blocked);
    return ts_map_count_edge_walls(found->ground) >= (size_t)(map->width + map->height) / 2 &&
           indoors >= 0.25 * box.width * box.height &&
           (double)found->gaps->blocked <= 0.2 * 2 * (box.width + box.height);
}

bool ts_outdoors_lay_doorsteps(ts_outdoors *outdoors, ts_error *error)
{
    ts_map_release(outdoors->doorsteps);
    outdoors->doorsteps = ts_map_copy_walls(outdoors->gaps, error);
    if (!outdoors->doorsteps || !ts_map_thicken(outdoors->doorsteps, outdoors->step, error))
        return false;
    ts_map_blend(outdoors->doorsteps, TS_BOTH, outdoors->ground, 0, 0);
    if (!outdoors->at_edge_too)
        return true;
    ts_map *edge = ts_map_copy_walls(outdoors->gaps, error);
    if (edge) {
        ts_map_fill(edge, (ts_cell_box){1, 1, edge->width - 2, edge->height - 2}, false);
        ts_map_blend(outdoors->doorsteps, TS_EITHER, edge, 0, 0);
    }
    ts_map_release(edge);
    return edge != NULL;
}

bool ts_outdoors_find(const ts_map *map, ts_outdoors *outdoors, ts_error *error)
{
    *outdoors = (ts_outdoors){0};
    ts_cell_box box = ts_map_box_of_walls(map);
    int shorter = box.width < box.height ? box.width : box.height;
    if (shorter < SMALLEST_BUILDING)
        return true;
    int side = shorter / DOORS_A_SIDE + 2;
    ts_map *ground = outdoors->ground = ts_map_allocate(map->width, map->height, error);
    if (ground && slide_square(map, side, ground, error) && add_nooks(map, side, ground, error))
        outdoors->gaps = find_openings(map, ground, error);
    bool done = ground && outdoors->gaps;
    bool building = done && is_building(map, box, outdoors);
    outdoors->step = side / 8 + 1;
    done = done && (!building || ts_outdoors_lay_doorsteps(outdoors, error));
    if (!building || !done)
        ts_outdoors_free(outdoors);
    return done;
}

/* ---- Behind windows of any width ------------------------------------------------------------- */

/* What stands apart and is far smaller than the building is a compass, a legend or a tree. */
static bool add_strays(ts_map *ground, ts_error *error)
{
    ts_regions parts;
    if (!ts_regions_find(ground, false, &parts, error))
        return false;
    const ts_region *building = ts_region_largest(&parts);
    for (size_t i = 0; i < parts.count; i++)
        parts.at[i].chosen = parts.at[i].cells < building->cells / STRAYS_A_BUILDING;
    ts_regions_fill(&parts, true, ground, true);
    ts_regions_free(&parts);
    return true;
}

/* A niche in the outer wall is no deeper than it is wide, and leads nowhere. */
static bool add_niches(const ts_map *map, ts_map *ground, ts_error *error)
{
    ts_map *gaps = find_openings(map, ground, error);
    ts_map *shut = gaps ? ts_map_copy_walls(map, error) : NULL;
    ts_regions rooms = {0};
    ts_regions mouths = {0};
    if (shut)
        ts_map_blend(shut, TS_EITHER, ground, 0, 0);
    bool done = shut && ts_regions_find(shut, false, &rooms, error) &&
                ts_regions_find(gaps, true, &mouths, error);
    for (size_t i = 0; done && i < mouths.run_count; i++) {
        ts_run run = mouths.runs[i];
        ts_region *room = ts_region_at(&rooms, run.from, run.row);
        double mouth = mouths.at[run.region].cells;
        room->chosen |= room->cells <= fmax(mouth * mouth, (double)ts_map_cells(map) / 2000);
    }
    ts_regions_fill(&rooms, true, ground, true);
    ts_regions_free(&mouths);
    ts_regions_free(&rooms);
    ts_map_release(shut);
    ts_map_release(gaps);
    return done;
}

/* Those beside the ground or in the map's edge, but for cracks. */
static ts_map *find_gaps(const ts_map *map, const ts_map *ground, int crack, ts_error *error)
{
    ts_map *gaps = find_openings(map, ground, error);
    ts_map *edge = gaps ? ts_map_allocate(map->width, map->height, error) : NULL;
    if (edge) {
        ts_map_fill(edge, (ts_cell_box){1, 1, map->width - 2, map->height - 2}, true);
        ts_map_blend(edge, TS_EITHER, map, 0, 0);
        ts_map_blend(edge, TS_EITHER, ground, 0, 0);
        ts_map_invert(edge);
        ts_map_blend(gaps, TS_EITHER, edge, 0, 0);
    }
    bool done = edge && ts_map_drop_specks(gaps, crack, error);
    ts_map_release(edge);
    return ts_map_keep_if(gaps, done);
}

/* There is ground to speak of, the walls enclose much, and the outline is mostly wall. */
static bool stands_in_ground(const ts_map *map, const ts_outdoors *found)
{
    ts_cell_box box = ts_map_box_of_walls(map);
    double ground = (double)found->ground->blocked;
    double indoors = (double)(ts_map_cells(map) - map->blocked) - ground;
    return (ground >= 0.05 * indoors ||
            ts_map_count_edge_walls(found->ground) >= (size_t)(map->width + map->height) / 2) &&
           indoors >= 0.15 * box.width * box.height &&
           (double)found->gaps->blocked <= 1.5 * (box.width + box.height);
}

bool ts_outdoors_find_past_windows(const ts_map *map, const ts_map *ink, ts_outdoors *outdoors,
                                   ts_error *error)
{
    *outdoors = (ts_outdoors){0};
    ts_cell_box box = ts_map_box_of_walls(map);
    int shorter = box.width < box.height ? box.width : box.height;
    if (shorter < SMALLEST_BUILDING)
        return true;
    ts_map *ground = outdoors->ground = ts_outline_ground(map, ink, error);
    bool done = ground && add_niches(map, ground, error) && add_strays(ground, error);
    if (done) {
        ts_map_blend(ground, TS_EXCEPT, map, 0, 0);
        outdoors->gaps = find_gaps(map, ground, shorter < 400 ? shorter / 100 : 4, error);
    }
    done = done && outdoors->gaps;
    bool building = done && stands_in_ground(map, outdoors);
    outdoors->step = (shorter / DOORS_A_SIDE + 2) / 8 + 1;
    outdoors->at_edge_too = true;
    done = done && (!building || ts_outdoors_lay_doorsteps(outdoors, error));
    if (!building || !done)
        ts_outdoors_free(outdoors);
    return done;
}

/* Two cells at a time, so that it goes round walls and not through them. */
static bool spread_over_ground(ts_map *set, const ts_outdoors *outdoors, ts_error *error)
{
    for (int reach = 0; reach < outdoors->step; reach += 2) {
        if (!ts_map_thicken(set, outdoors->step - reach > 1 ? 2 : 1, error))
            return false;
        ts_map_blend(set, TS_BOTH, outdoors->ground, 0, 0);
    }
    return true;
}

/* A porch may pass before a window, which must not become a second way onto it. */
static bool wall_up_others(ts_map *map, const ts_outdoors *outdoors, ts_error *error)
{
    ts_map *others = find_openings(map, outdoors->ground, error);
    if (others) {
        ts_map_blend(others, TS_EXCEPT, outdoors->gaps, 0, 0);
        ts_map_blend(map, TS_EITHER, others, 0, 0);
    }
    ts_map_release(others);
    return others != NULL;
}

ts_map *ts_outdoors_lay_porches(ts_map *map, ts_outdoors *outdoors, ts_error *error)
{
    ts_map *near = ts_map_copy_walls(outdoors->gaps, error);
    bool spread =
        near && wall_up_others(map, outdoors, error) && spread_over_ground(near, outdoors, error);
    ts_map *whole = spread ? ts_map_copy_walls(near, error) : NULL;
    bool done = whole && spread_over_ground(whole, outdoors, error);
    if (done) {
        /* A gap in the map's edge stays its own doorstep, and no porch takes that edge. */
        ts_map_blend(outdoors->doorsteps, TS_EXCEPT, outdoors->ground, 0, 0);
        ts_map_blend(outdoors->doorsteps, TS_EITHER, whole, 0, 0);
        ts_map_fill(whole, (ts_cell_box){1, 1, whole->width - 2, whole->height - 2}, false);
        ts_map_blend(near, TS_EXCEPT, whole, 0, 0);
    }
    ts_map_release(whole);
    return ts_map_keep_if(near, done);
}

void ts_outdoors_free(ts_outdoors *outdoors)
{
    ts_map_release(outdoors->ground);
    ts_map_release(outdoors->gaps);
    ts_map_release(outdoors->doorsteps);
    *outdoors = (ts_outdoors){0};
}
