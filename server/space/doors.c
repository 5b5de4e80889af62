#include "space/doors.h"

#include "runtime/number.h"
#include "space/morphology.h"
#include "space/regions.h"

#include <string.h>

/* In metres. */
#define USUAL_DOOR 0.9
#define NARROWEST_DOOR 0.55
#define WIDEST_DOOR 2.5
#define REACH 1.3         /* from the place to the floor on either side */
#define NEAR 0.15         /* to a wall that seals nothing off */
#define SMALLEST_ROOM 1.0 /* m²; the floor within a door's swing is less */

#define STEP 0.5 /* cells */

/* ---- The list -------------------------------------------------------------------------------- */

static bool next_number(const char **list, double *number)
{
    char word[32];
    size_t length = strcspn(*list, " ,;");
    if (length >= sizeof word)
        return false;
    memcpy(word, *list, length);
    word[length] = '\0';
    *list += length;
    return ts_number_parse(word, number) && fabs(*number) <= TS_MAX_COORDINATE;
}

bool ts_next_place(const char **list, ts_point *place)
{
    const char *at = *list += strspn(*list, " ;");
    if (!next_number(&at, &place->x))
        return false;
    at += strspn(at, " ");
    if (*at != ',')
        return false;
    at += 1 + strspn(at + 1, " ");
    if (!next_number(&at, &place->y))
        return false;
    *list = at;
    return true;
}

/* ---- The way through ------------------------------------------------------------------------- */

/* A straight line from floor to floor. Its wall lies from `first` to `last` along it. */
typedef struct crossing {
    ts_vec at, way;
    double first, last;
    double cost;
} crossing;

typedef struct search {
    const ts_map *map, *ground;
    ts_regions floor; /* indoors */
    double metre;     /* in cells */
} search;

static bool is_on_map(const ts_map *map, ts_vec at)
{
    return at.x >= 0 && at.y >= 0 && at.x < map->width && at.y < map->height;
}

static bool is_wall(const ts_map *map, ts_vec at)
{
    return is_on_map(map, at) && ts_map_wall(map, (int)at.x, (int)at.y);
}

/* The room at a place: NULL in a wall or a pocket, and one past the last outdoors. */
static const ts_region *room_at(const search *s, ts_vec at)
{
    if (!is_on_map(s->map, at) || (s->ground && is_wall(s->ground, at)))
        return s->floor.at + s->floor.count;
    const ts_region *room = ts_region_at(&s->floor, (int)at.x, (int)at.y);
    return room && room->cells >= SMALLEST_ROOM * s->metre * s->metre ? room : NULL;
}

/* The shortest and nearest crossing on a line through `at`. One between two rooms is favoured. */
static crossing cross(const search *s, ts_vec at, ts_vec way)
{
    crossing best = {.cost = INFINITY};
    crossing trial = {at, way, .first = NAN};
    const ts_region *behind = NULL;
    int steps = (int)(REACH * s->metre / STEP);
    for (int i = -steps; i <= steps; i++) {
        ts_vec here = ts_add_scaled(at, way, i * STEP);
        const ts_region *room = room_at(s, here);
        if (is_wall(s->map, here)) {
            trial.first = isnan(trial.first) ? i * STEP : trial.first;
            trial.last = i * STEP;
        } else if (room) {
            double away = fmax(fmax(trial.first, -trial.last), 0);
            bool parts = room != behind;
            trial.cost = trial.last - trial.first + away + (parts ? 0 : s->metre / 2);
            if (behind && !isnan(trial.first) && (parts || away < NEAR * s->metre) &&
                trial.cost < best.cost)
                best = trial;
            behind = room;
            trial.first = NAN;
        }
    }
    return best;
}

/* Most walls are level or upright, so those ways win a near tie. */
static crossing best_crossing(const search *s, ts_vec at)
{
    static const double ways[][2] = {{1, 0}, {0, 1},  {1, 1}, {1, -1},
                                     {2, 1}, {2, -1}, {1, 2}, {1, -2}};
    crossing best = {.cost = INFINITY};
    for (int i = 0; i < TS_COUNT(ways); i++) {
        crossing trial = cross(s, at, ts_unit((ts_vec){ways[i][0], ways[i][1], 0}));
        trial.cost = i < 2 ? trial.cost : 1.05 * trial.cost + 1;
        best = trial.cost < best.cost ? trial : best;
    }
    return best;
}

/* ---- Its width ------------------------------------------------------------------------------- */

static ts_vec place_in(const crossing *door, double aside, double along)
{
    ts_vec across = {-door->way.y, door->way.x, 0};
    return ts_add_scaled(ts_add_scaled(door->at, across, aside), door->way, along);
}

/* The thickest run of wall that a line beside the crossing meets. */
static double thickness_at(const ts_map *map, const crossing *door, double aside, double spare)
{
    double most = 0;
    double run = 0;
    for (int i = 0; i * STEP <= door->last - door->first + 2 * spare; i++) {
        run = is_wall(map, place_in(door, aside, door->first - spare + i * STEP)) ? run + STEP : 0;
        most = fmax(most, run);
    }
    return most;
}

/* How far to one side a thicker wall begins; infinite if none does. */
static double find_jamb(const search *s, const crossing *door, int side)
{
    double spare = 0.15 * s->metre + 2;
    double thicker = 1.5 * thickness_at(s->map, door, 0, spare) + 1;
    for (int i = 1; i * STEP < WIDEST_DOOR * s->metre; i++)
        if (thickness_at(s->map, door, side * i * STEP, spare) > thicker)
            return i * STEP;
    return INFINITY;
}

/* A thin line is cleared from jamb to jamb. Anything else gets a door of the usual width, which is
 * moved aside rather than cut into a thicker wall. */
static void cut_through(const search *s, const crossing *door, ts_map *map)
{
    double left = find_jamb(s, door, -1) - STEP;
    double right = find_jamb(s, door, 1) - STEP;
    double usual = USUAL_DOOR * s->metre - 1; /* between the middles of its outer cells */
    if (left + right < NARROWEST_DOOR * s->metre) {
        left = right = usual / 2;
    } else if (left + right > WIDEST_DOOR * s->metre) {
        left = fmin(left, fmax(usual / 2, usual - right));
        right = usual - left;
    }
    double spare = 0.1 * s->metre + 1;
    for (int i = 0; i * STEP <= left + right; i++) {
        for (int j = 0; j * STEP <= door->last - door->first + 2 * spare; j++) {
            ts_vec at = place_in(door, i * STEP - left, door->first - spare + j * STEP);
            if (is_on_map(map, at))
                ts_map_set_wall(map, (int)at.x, (int)at.y, false);
        }
    }
}

bool ts_cut_door(ts_map *map, const ts_map *ground, ts_point at, double cells_a_metre, bool *cut,
                 ts_error *error)
{
    /* Past this a door would be most of the largest picture, and the search slow. */
    search s = {map, ground, .metre = fmin(cells_a_metre, 1000)};
    ts_vec place = {at.x, at.y, 0};
    ts_map *shut = ts_map_copy_walls(map, error);
    if (shut && ground)
        ts_map_blend(shut, TS_EITHER, ground, 0, 0);
    bool found = shut && ts_regions_find(shut, false, &s.floor, error);
    ts_map_release(shut);
    if (!found)
        return false;
    crossing door = is_on_map(map, place) ? best_crossing(&s, place) : (crossing){.cost = INFINITY};
    *cut = door.cost < INFINITY;
    if (*cut)
        cut_through(&s, &door, map);
    ts_regions_free(&s.floor);
    return true;
}
