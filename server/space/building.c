#include "space/building.h"

#include "runtime/error.h"

#define LEAST_WIDTH 0.3
#define LEAST_RUN 0.25
#define STEEPEST 3.0 /* rise over run: a ship's ladder */
#define NEAR_FLOOR 1.0
#define NEAR_ELEVATION 0.5

/* ---- Stairs ---------------------------------------------------------------------------------- */

static ts_vec between(ts_point from, ts_point to)
{
    return (ts_vec){to.x - from.x, to.y - from.y, 0};
}

/* How far a point lies to the left of a line. */
static double left_of(const ts_point line[2], ts_point at)
{
    return ts_cross(ts_unit(between(line[0], line[1])), between(line[0], at)).z;
}

static void turn_round(ts_point line[2])
{
    ts_point first = line[0];
    line[0] = line[1];
    line[1] = first;
}

ts_extent ts_plan_extent(const ts_map *plan)
{
    const ts_frame *frame = &plan->frame;
    ts_extent box = frame->bounds;
    if (!frame->drawn)
        box = (ts_extent){ts_frame_from_cells(frame, (ts_point){0, plan->height}),
                          ts_frame_from_cells(frame, (ts_point){plan->width, 0})};
    double unit = ts_frame_unit(frame);
    return (ts_extent){{box.least.x * unit, box.least.y * unit},
                       {box.most.x * unit, box.most.y * unit}};
}

static bool check_end(const ts_flight *flight, int end, const ts_building *building,
                      ts_error *error)
{
    const char *what = end == TS_FOOT ? "foot" : "head";
    const ts_point *line = flight->ends[end];
    double width = ts_length(between(line[0], line[1]));
    if (width < LEAST_WIDTH)
        return ts_fail(error, TS_BAD_INPUT, "its %s is %.3g m wide, and must be at least %g m",
                       what, width, LEAST_WIDTH);
    int storey = ts_flight_storey(flight, end);
    ts_extent box = ts_plan_extent(building->plans[storey]);
    for (int i = 0; i < 2; i++)
        if (line[i].x < box.least.x - NEAR_FLOOR || line[i].x > box.most.x + NEAR_FLOOR ||
            line[i].y < box.least.y - NEAR_FLOOR || line[i].y > box.most.y + NEAR_FLOOR)
            return ts_fail(error, TS_BAD_INPUT,
                           "its %s reaches (%.9g, %.9g), off storey \"%s\", where x is from %.9g "
                           "to %.9g and y from %.9g to %.9g",
                           what, line[i].x, line[i].y, building->storeys[storey].name, box.least.x,
                           box.most.x, box.least.y, box.most.y);
    return true;
}

bool ts_flight_measure(ts_flight *flight, const ts_building *building, ts_error *error)
{
    ts_stair *stair = &flight->stair;
    const ts_storey *lower = &building->storeys[stair->lower];
    const ts_storey *upper = &building->storeys[stair->upper];
    stair->rise = upper->elevation - lower->elevation;
    if (!(stair->rise > 0))
        return ts_fail(error, TS_BAD_INPUT,
                       "its upper storey \"%s\", at %g m, is not above its lower \"%s\", at %g m",
                       upper->name, upper->elevation, lower->name, lower->elevation);
    if (!check_end(flight, TS_FOOT, building, error) ||
        !check_end(flight, TS_HEAD, building, error))
        return false;

    ts_point *foot = flight->ends[TS_FOOT];
    ts_point *head = flight->ends[TS_HEAD];
    if (left_of(foot, head[0]) < 0)
        turn_round(foot);
    if (left_of(head, foot[0]) > 0)
        turn_round(head);
    if (fmin(fmin(left_of(foot, head[0]), left_of(foot, head[1])),
             -fmax(left_of(head, foot[0]), left_of(head, foot[1]))) < LEAST_RUN)
        return ts_fail(error, TS_BAD_INPUT,
                       "its foot and head must face each other across a straight flight, at least "
                       "%g m apart; a stair that turns needs a landing, which is a small storey",
                       LEAST_RUN);
    ts_vec climb = ts_scale(ts_add(between(foot[0], head[0]), between(foot[1], head[1])), 0.5);
    stair->run = ts_length(climb);
    stair->up = ts_unit((ts_vec){climb.x, -climb.y, 0});
    stair->width = fmin(ts_length(between(foot[0], foot[1])), ts_length(between(head[0], head[1])));
    return stair->rise <= STEEPEST * stair->run ||
           ts_fail(error, TS_BAD_INPUT,
                   "it rises %g m in a run of %.3g m, which is steeper than a ladder; elevations "
                   "and lines are in metres",
                   stair->rise, stair->run);
}

/* ---- Places ---------------------------------------------------------------------------------- */

static bool find_cell(const ts_map *map, ts_vec at, int *column, int *row)
{
    double x = at.x / map->cell;
    double y = at.y / map->cell;
    if (!(x >= 0 && y >= 0 && x < map->width && y < map->height))
        return false;
    *column = (int)x;
    *row = (int)y;
    return true;
}

const ts_sheet *ts_sheet_at(const ts_map *map, ts_vec at)
{
    const ts_building *building = map->building;
    int column = 0;
    int row = 0;
    if (!find_cell(map, at, &column, &row))
        return building->sheets;
    int block = row / building->block * (map->width / building->block) + column / building->block;
    return &building->sheets[building->sheet_of_block[block]];
}

const ts_seam *ts_apron_at(const ts_map *map, ts_vec at)
{
    const ts_building *building = map->building;
    int column = 0;
    int row = 0;
    if (!find_cell(map, at, &column, &row) || !ts_map_wall(building->aprons, column, row))
        return NULL;
    const ts_sheet *sheet = ts_sheet_at(map, at);
    ts_vec middle = {(column + 0.5) * map->cell, (row + 0.5) * map->cell, 0};
    const ts_seam *found = NULL;
    double least = INFINITY;
    for (int i = 0; i < sheet->seam_count; i++) {
        const ts_seam *seam = &building->seams[sheet->first_seam + i];
        double distance = ts_seam_distance(seam, middle);
        if (ts_seam_past(seam, middle) > -map->cell / 2 && distance < least) {
            least = distance;
            found = seam;
        }
    }
    return found;
}

ts_footing ts_building_footing(const ts_map *map, ts_vec at)
{
    const ts_building *building = map->building;
    const ts_seam *seam = ts_apron_at(map, at);
    int sheet =
        seam ? building->seams[seam->other].sheet : (int)(ts_sheet_at(map, at) - building->sheets);
    int stair = sheet - building->storey_count;
    return (ts_footing){stair < 0 ? sheet : -1, stair < 0 ? -1 : stair,
                        seam ? ts_add(at, seam->leap) : at, seam != NULL};
}

const char *ts_building_part_name(const ts_map *map, ts_vec at)
{
    ts_footing footing = ts_building_footing(map, at);
    return footing.stair < 0 ? map->building->storeys[footing.storey].name
                             : map->building->flights[footing.stair].stair.name;
}

static double elevation_on(const ts_building *building, int sheet, ts_point at)
{
    if (sheet < building->storey_count)
        return building->storeys[sheet].elevation;
    const ts_flight *flight = &building->flights[sheet - building->storey_count];
    double climbed = fmax(left_of(flight->ends[TS_FOOT], at), 0);
    double left = fmax(-left_of(flight->ends[TS_HEAD], at), 0);
    return building->storeys[flight->stair.lower].elevation +
           (climbed > 0 ? flight->stair.rise * climbed / (climbed + left) : 0);
}

ts_vec ts_building_to_plan(const ts_map *map, ts_vec at)
{
    at = ts_building_footing(map, at).at;
    const ts_sheet *sheet = ts_sheet_at(map, at);
    ts_point point = {at.x - sheet->shift.x, sheet->shift.y - at.y};
    return (ts_vec){point.x, point.y,
                    elevation_on(map->building, (int)(sheet - map->building->sheets), point)};
}

bool ts_building_from_plan(const ts_map *map, ts_vec in_plan, ts_vec *at)
{
    const ts_building *building = map->building;
    ts_point point = {in_plan.x, in_plan.y};
    double least = INFINITY;
    for (int i = 0; i < building->storey_count + building->stair_count; i++) {
        ts_vec place = ts_sheet_from_plan(&building->sheets[i], point);
        double miss = fabs(elevation_on(building, i, point) - in_plan.z);
        int column = 0;
        int row = 0;
        if (miss < least && find_cell(map, place, &column, &row) &&
            ts_sheet_at(map, place) == &building->sheets[i] && !ts_map_wall(map, column, row) &&
            !ts_map_wall(building->aprons, column, row)) {
            least = miss;
            *at = place;
        }
    }
    return least <= NEAR_ELEVATION;
}
