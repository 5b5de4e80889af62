/* The start: walkers on a random choice of the points of a lattice, wherever they can get away. */
#include "models/crowd/floor/stairs.h"
#include "models/crowd/floor/walls.h"
#include "models/crowd/legacy/legacy.h"
#include "models/crowd/routes/route.h"

#include <string.h>

#define ELBOW_ROOM 0.2 /* from a wall */
#define BODY_DEPTH 0.3 /* from a walker of another start */
#define BODY_WIDTH 0.5 /* what a lattice has beyond this, walkers stray from its points */

/* The widest that has room is used. A crowd that needs the last is as tight as any on record. */
static const double pitches[] = {0.8, 0.7, 0.625, 0.55, 0.5, 0.45, 0.4, 0.35, 0};

static bool is_marked(const ts_context *context, ts_vec at)
{
    double cell = context->layout->cell;
    return ts_mark_at(context, (int)(at.x / cell), (int)(at.y / cell)) == WALKER_MARK;
}

static bool near_mark(const ts_context *context, ts_vec at, double reach)
{
    int steps = (int)ceil(reach / context->layout->cell);
    double step = reach / steps;
    for (int down = -steps; down <= steps; down++)
        for (int across = -steps; across <= steps; across++)
            if (is_marked(context, ts_add_scaled(at, (ts_vec){across, down, 0}, step)))
                return true;
    return false;
}

typedef struct lattice {
    double pitch;
    bool any_marks; /* the map places walkers of its own, to keep clear of */
    size_t refused; /* for a spot that was held */

    /* The start being filled, if the map has any; and for each node, who has filled it before. */
    const ts_area *area;
    uint32_t number, *taken;
} lattice;

/* A start holds its people even where they are shut in, and the result then says so. */
static bool suits(const ts_context *context, const lattice *points, ts_vec at)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    size_t node = crowd_node_at(floor, at);
    float distance = floor->distance[0][node];
    if (crowd_on_apron(floor, node) || crowd_flight_at(floor, node))
        return false;
    if (!points->area)
        return distance < INFINITY && (p->goal != GOAL_EXIT || distance > p->start_distance);
    return floor->cost[node] < INFINITY && (p->goal != GOAL_EXIT || distance > 0) &&
           (points->taken[node] == 0 || points->taken[node] == points->number) &&
           ts_area_contains(points->area, at);
}

static void take(const ts_context *context, const lattice *points, ts_vec at)
{
    const crowd_floor *floor = context->prepared;
    int steps = (int)ceil(BODY_DEPTH / floor->size);
    for (int down = -steps; down <= steps; down++) {
        for (int across = -steps; across <= steps; across++) {
            ts_vec offset = ts_scale((ts_vec){across, down, 0}, floor->size);
            ts_vec near = ts_add(at, offset);
            if (ts_length(offset) > BODY_DEPTH || !ts_line_clear(context, at, near))
                continue;
            uint32_t *taken = &points->taken[crowd_node_at(floor, near)];
            *taken = *taken ? *taken : points->number;
        }
    }
}

static bool may_start_at(const ts_context *context, const lattice *points, ts_vec at)
{
    const crowd_params *p = context->params;
    if (!suits(context, points, at))
        return false;
    if (points->any_marks && near_mark(context, at, 0.49 * points->pitch))
        return false;
    if (p->walker == CELLULAR)
        return ts_line_clear(context, at, at);
    crowd_walls walls;
    crowd_find_walls(context, at, fmin(ELBOW_ROOM, 0.45 * points->pitch), &walls);
    return walls.count == 0 && ts_line_clear(context, at, at);
}

static void place_near(ts_context *context, lattice *points, ts_vec at)
{
    const crowd_params *p = context->params;
    double play = p->walker == CELLULAR ? 0 : fmax(points->pitch - BODY_WIDTH, 0);
    ts_vec strayed = at;
    strayed.x += play * (ts_random(context) - 0.5);
    strayed.y += play * (ts_random(context) - 0.5);
    bool sound = ts_line_clear(context, at, strayed) && may_start_at(context, points, strayed);
    if (sound && ts_place(context, WALKER, strayed))
        at = strayed;
    else if (!ts_place(context, WALKER, at))
        points->refused++;
    if (points->area)
        take(context, points, at);
}

/* Counts the places on a lattice. Given that count as `places`, also fills `wanted` of them, every
 * choice being equally likely (Knuth's selection sampling). */
static size_t visit(ts_context *context, lattice *points, size_t wanted, size_t places)
{
    int columns = (int)(context->layout->width / points->pitch + 0.499);
    int rows = (int)(context->layout->height / points->pitch + 0.499);
    int first_column = 0;
    int first_row = 0;
    if (points->area) {
        first_column = (int)crowd_clamp(points->area->least.x / points->pitch, 0, columns);
        first_row = (int)crowd_clamp(points->area->least.y / points->pitch, 0, rows);
        columns = (int)crowd_clamp(points->area->most.x / points->pitch + 1, 0, columns);
        rows = (int)crowd_clamp(points->area->most.y / points->pitch + 1, 0, rows);
    }
    size_t passed = 0;
    for (int row = first_row; row < rows; row++) {
        for (int column = first_column; column < columns; column++) {
            ts_vec at = ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, points->pitch);
            if (!may_start_at(context, points, at))
                continue;
            if (wanted > 0 && ts_random(context) * (double)(places - passed) < (double)wanted) {
                place_near(context, points, at);
                wanted--;
            }
            passed++;
        }
    }
    return passed;
}

/* Whether any of the walkers that the map places can reach the goal. */
static bool any_marked_with_a_way(const ts_context *context)
{
    const float *distance = ((const crowd_floor *)context->prepared)->distance[0];
    double cell = context->layout->cell;
    for (int row = 0; (row + 0.5) * cell < context->layout->height; row++) {
        for (int column = 0; (column + 0.5) * cell < context->layout->width; column++) {
            ts_vec at = ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, cell);
            if (is_marked(context, at) &&
                distance[crowd_foothold(context, distance, at)] < INFINITY)
                return true;
        }
    }
    return false;
}

static bool refuse_no_way(ts_error *error)
{
    return ts_refuse(
        error, "map",
        "nobody can reach the goal: no floor is connected to it, beyond start_distance "
        "of an exit; open a way through the walls, or move the exit");
}

/* Places that many on the widest lattice that has room. If none has, returns the most that fit. */
static size_t fill(ts_context *context, lattice *points, size_t wanted)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    size_t room = 0;
    for (const double *pitch = floor->coarse ? crowd_coarse_pitches : pitches; *pitch > 0;
         pitch++) {
        points->pitch = p->walker == CELLULAR ? p->pitch : *pitch;
        size_t places = visit(context, points, 0, 0);
        if (places >= wanted) {
            visit(context, points, wanted, places);
            return floor->coarse ? wanted : wanted - points->refused;
        }
        room = places > room ? places : room;
    }
    return room;
}

/* A start for one may be too small to hold a point of any lattice. */
static bool place_alone(ts_context *context, const lattice *points)
{
    const ts_area *area = points->area;
    ts_vec middle = ts_scale(ts_add(area->least, area->most), 0.5);
    return ts_area_contains(area, middle) && ts_place(context, WALKER, middle);
}

static bool fill_starts(ts_context *context, lattice *points, ts_error *error)
{
    size_t size = crowd_node_count(context->prepared) * sizeof *points->taken;
    points->taken = ts_scratch(context, size);
    if (!points->taken)
        return false;
    memset(points->taken, 0, size);
    for (int i = 0; i < ts_area_count(context); i++) {
        points->area = ts_area_at(context, i);
        points->number++;
        points->refused = 0;
        if (points->area->role != TS_AREA_START)
            continue;
        size_t count = ((const crowd_floor *)context->prepared)->groups[i].count;
        size_t room = fill(context, points, count);
        if (room < count && !(count == 1 && place_alone(context, points)))
            return ts_refuse(
                error, "map",
                "start \"%.60s\" has room for %zu people, not %zu; lower its count, or "
                "make it larger",
                points->area->name, room, count);
    }
    return true;
}

bool crowd_populate(ts_context *context, ts_error *error)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    lattice points = {.any_marks = floor->marked > 0};
    for (int i = 0; i < floor->area_count; i++)
        if (ts_area_at(context, i)->role == TS_AREA_START)
            return p->area_each == 0
                       ? fill_starts(context, &points, error)
                       : ts_refuse(error, "area_each",
                                   "area_each is for a map without starts; give each start a "
                                   "density, in people a square metre");
    int agents =
        p->area_each > 0 ? (int)fmin(round(floor->area / p->area_each), TS_MAX_AGENTS) : p->agents;
    if (agents == 0)
        return !points.any_marks || any_marked_with_a_way(context) || refuse_no_way(error);

    size_t room = fill(context, &points, (size_t)agents);
    if (room == (size_t)agents)
        return true;
    if (room == 0 && !any_marked_with_a_way(context))
        return refuse_no_way(error);
    return ts_refuse(
        error, p->area_each > 0 ? "area_each" : "agents",
        "the floor from which the goal can be reached has room for %zu agents, not %d; "
        "lower agents, or see whether rooms are sealed off from the exits",
        room, agents);
}
