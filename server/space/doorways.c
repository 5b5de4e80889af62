#include "space/doorways.h"

#include "runtime/number.h"
#include "space/morphology.h"
#include "space/paint.h"

/* In metres. */
#define POST_LENGTH 0.4
#define EXIT_DEPTH 0.1
#define LEAST_PASSAGE 0.6 /* that a post leaves between itself and a wall opposite */

/* In cells. */
#define STEP 0.5
#define HAIR 0.01

/* In cells from the top left corner. */
typedef struct doorway {
    ts_vec from, along, across;
    double width;
    double reach; /* how far from the line the floor may begin */
} doorway;

static ts_vec corner_of(const ts_geometry *geometry, const ts_ring *ring, uint32_t corner)
{
    const ts_point *at = ts_point_at(geometry, ring->first + corner);
    return (ts_vec){at->x, at->y, 0};
}

/* Whether the ring is what the readers make of a line: its right side, and then its left. */
static bool is_strip(const ts_geometry *geometry, const ts_ring *ring, double radius)
{
    if (ring->form != TS_OUTLINE || ring->count != 5)
        return false;
    ts_vec along = ts_unit(ts_sub(corner_of(geometry, ring, 1), corner_of(geometry, ring, 0)));
    ts_vec across = {-2 * radius * along.y, 2 * radius * along.x, 0};
    for (uint32_t end = 0; end < 2; end++) {
        ts_vec side = ts_sub(corner_of(geometry, ring, 3 - end), corner_of(geometry, ring, end));
        if (ts_length(ts_sub(side, across)) > 1e-5 * radius)
            return false;
    }
    return true;
}

static bool is_line_exit(const ts_geometry *geometry, const ts_frame *frame,
                         const ts_feature *feature)
{
    if (feature->role != TS_AREA_EXIT)
        return false;
    const char *text = ts_feature_property(geometry, feature, "radius");
    double radius = 0;
    if (!text || !ts_number_parse(text, &radius) || radius <= 0)
        radius = TS_LINE_REACH / ts_frame_unit(frame);
    for (uint32_t i = 0; i < feature->count; i++)
        if (!is_strip(geometry, ts_ring_at(geometry, feature->first + i), radius))
            return false;
    return true;
}

bool ts_any_line_exit(const ts_map *map)
{
    const ts_geometry *geometry = &map->geometry;
    for (size_t i = 0; i < ts_feature_count(geometry); i++)
        if (is_line_exit(geometry, &map->frame, ts_feature_at(geometry, i)))
            return true;
    return false;
}

static doorway doorway_of(const ts_map *map, const ts_geometry *geometry, size_t ring)
{
    ts_vec corners[4];
    for (size_t i = 0; i < 4; i++) {
        ts_point at = *ts_point_at(geometry, ts_ring_at(geometry, ring)->first + i);
        at = ts_frame_to_cells(&map->frame, at);
        corners[i] = (ts_vec){at.x, at.y, 0};
    }
    ts_vec along = ts_sub(corners[1], corners[0]);
    ts_vec across = ts_scale(ts_sub(corners[3], corners[0]), 0.5);
    return (doorway){ts_add(corners[0], across), ts_unit(along), ts_unit(across), ts_length(along),
                     ts_length(across)};
}

static bool is_free(const ts_map *map, ts_vec at)
{
    return at.x >= 0 && at.y >= 0 && at.x < map->width && at.y < map->height &&
           !ts_map_wall(map, (int)at.x, (int)at.y);
}

/* How far from `at` the floor begins, going `way`; or -1 if not within `reach`. */
static double floor_begins(const ts_map *map, ts_vec at, ts_vec way, double reach)
{
    for (int i = 0; i * STEP <= reach && i < 4 * TS_MAX_MAP_SIDE; i++)
        if (is_free(map, ts_add_scaled(at, way, HAIR + i * STEP)))
            return HAIR + i * STEP;
    return -1;
}

/* How far the floor goes on from `at`, up to `most`. */
static double floor_lasts(const ts_map *map, ts_vec at, ts_vec way, double most)
{
    int steps = 0;
    while (steps * STEP < most && is_free(map, ts_add_scaled(at, way, steps * STEP)))
        steps++;
    return fmin(steps * STEP, most);
}

/* Paints `length` metres of the floor to either side of a place on the line, less what is needed
 * to leave `spare` metres of it. A line on a wall's face does not reach the room behind it. */
static void paint_across(ts_map *target, const ts_map *map, const doorway *door, ts_vec at,
                         double length, double spare)
{
    const ts_vec ways[] = {door->across, ts_scale(door->across, -1)};
    bool on_floor = floor_begins(map, at, ways[0], 1) > 0 || floor_begins(map, at, ways[1], 1) > 0;
    for (int side = 0; side < 2; side++) {
        double begins = floor_begins(map, at, ways[side], on_floor ? 1 : door->reach);
        if (begins < 0)
            continue;
        ts_vec first = ts_add_scaled(at, ways[side], begins);
        double room = floor_lasts(map, first, ways[side], (length + spare) / map->cell);
        for (int i = 0; i * STEP < room - spare / map->cell - HAIR; i++) {
            ts_vec cell = ts_add_scaled(first, ways[side], i * STEP);
            ts_map_set_wall(target, (int)cell.x, (int)cell.y, true);
        }
    }
}

static ts_vec end_of(const doorway *door, double beyond)
{
    return ts_add_scaled(door->from, door->along, door->width + beyond);
}

static void paint_threshold(ts_map *exits, const ts_map *map, const doorway *door)
{
    /* A line may be far longer than the map, so only its part about the map is walked. */
    ts_vec middle = {map->width / 2.0, map->height / 2.0, 0};
    double nearest = ts_dot(ts_sub(middle, door->from), door->along);
    double inset = fmin(0.5, door->width / 2);
    double first = fmax(inset, nearest - ts_length(middle));
    double last = fmin(door->width - inset, nearest + ts_length(middle));
    for (int i = 0; first + i * STEP <= last + HAIR; i++)
        paint_across(exits, map, door, ts_add_scaled(door->from, door->along, first + i * STEP),
                     EXIT_DEPTH, 0);
}

/* A line that bends has posts only at its two ends. */
static void paint_line(ts_map *exits, ts_map *posts, const ts_map *map, const ts_geometry *geometry,
                       const ts_feature *feature)
{
    ts_vec last_end = {INFINITY, INFINITY, 0};
    for (size_t ring = feature->first; ring < feature->first + feature->count; ring++) {
        doorway door = doorway_of(map, geometry, ring);
        paint_threshold(exits, map, &door);
        if (ts_length(ts_sub(door.from, last_end)) > HAIR)
            paint_across(posts, map, &door, ts_add_scaled(door.from, door.along, -0.5), POST_LENGTH,
                         LEAST_PASSAGE);
        last_end = end_of(&door, 0);
        if (ring + 1 == feature->first + feature->count ||
            ts_length(ts_sub(doorway_of(map, geometry, ring + 1).from, last_end)) > HAIR)
            paint_across(posts, map, &door, end_of(&door, 0.5), POST_LENGTH, LEAST_PASSAGE);
    }
}

bool ts_paint_doorways(ts_map *exits, ts_map *fitted, const ts_geometry *geometry, ts_error *error)
{
    ts_geometry others = {0};
    ts_map *posts = ts_map_create(fitted->width, fitted->height, error);
    bool done = posts && ts_geometry_copy(&others, geometry, error);
    for (size_t i = 0; done && i < ts_feature_count(geometry); i++) {
        if (is_line_exit(geometry, &fitted->frame, ts_feature_at(geometry, i))) {
            paint_line(exits, posts, fitted, geometry, ts_feature_at(geometry, i));
            ts_feature_at(&others, i)->role = TS_AREA_ZONE;
        }
    }
    done = done && ts_paint_exits(exits, &others, error);
    if (done) {
        ts_map_blend(posts, TS_EXCEPT, exits, 0, 0); /* where two exits adjoin */
        ts_map_blend(fitted, TS_EITHER, posts, 0, 0);
    }
    ts_geometry_free(&others);
    ts_map_release(posts);
    return done;
}

static bool is_off_the_cells(const ts_geometry *geometry, const ts_ring *ring, double cell)
{
    for (uint32_t i = 0; i < ring->count; i++) {
        const ts_point *at = ts_point_at(geometry, ring->first + i);
        if (fmax(fabs(remainder(at->x, cell)), fabs(remainder(at->y, cell))) > 0.01 * cell)
            return true;
    }
    return false;
}

bool ts_moves_doors(const ts_map *map, double cell, double unit)
{
    if (cell <= TS_COARSEST_DOOR_CELL || map->frame.town)
        return false;
    if (map->building)
        return true;
    if (!map->frame.drawn)
        return cell / unit > 1.001 * map->frame.cell;
    const ts_geometry *geometry = &map->geometry;
    for (size_t i = 0; i < ts_feature_count(geometry); i++) {
        const ts_feature *feature = ts_feature_at(geometry, i);
        for (uint32_t j = 0; !ts_feature_is_area(feature) && j < feature->count; j++)
            if (is_off_the_cells(geometry, ts_ring_at(geometry, feature->first + j), cell / unit))
                return true;
    }
    return false;
}
