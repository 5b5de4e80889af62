#include "world/calls/areas.h"

#include "runtime/error.h"
#include "runtime/number.h"
#include "runtime/spelling.h"
#include "space/building.h"
#include "space/paint.h"
#include "world/calls/call.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct laid_area {
    ts_area area; /* first, since models are given its address */
    const ts_geometry *geometry;
    const ts_feature *feature;
    const ts_vec *points; /* of all its rings, numbered from the first ring's first */
    bool counted;         /* the map gives its head count */
} laid_area;

typedef struct ts_areas {
    int count;
    laid_area at[]; /* and then the points */
} ts_areas;

static const laid_area *laid_of(const ts_area *area)
{
    return (const laid_area *)area;
}

/* ---- Laying them out ------------------------------------------------------------------------- */

static size_t count_points(const ts_geometry *geometry, const ts_feature *feature)
{
    const ts_ring *last = ts_ring_at(geometry, feature->first + feature->count - 1);
    return last->first + last->count - ts_ring_at(geometry, feature->first)->first;
}

static void lay_points(laid_area *laid, const ts_map *map, ts_vec *points)
{
    const ts_ring *ring = ts_ring_at(laid->geometry, laid->feature->first);
    ts_extent box = TS_NO_EXTENT;
    for (size_t i = 0; i < count_points(laid->geometry, laid->feature); i++) {
        ts_point at = ts_frame_to_cells(&map->frame, *ts_point_at(laid->geometry, ring->first + i));
        points[i] = (ts_vec){at.x * map->cell, at.y * map->cell, 0};
        ts_extent_widen(&box, (ts_point){points[i].x, points[i].y});
    }
    laid->area.points = laid->points = points;
    laid->area.point_count = (int)ring->count;
    laid->area.least = (ts_vec){box.least.x, box.least.y, 0};
    laid->area.most = (ts_vec){box.most.x, box.most.y, 0};
}

static bool measure(ts_area *area, const ts_map *map, size_t feature, ts_error *error)
{
    if (ts_role_is_line(area->role)) {
        for (int i = 1; i < area->point_count; i++)
            area->size += ts_length(ts_sub(area->points[i], area->points[i - 1]));
        return true;
    }
    size_t cells = 0;
    bool counted = ts_count_free_cells(map, &map->geometry, feature, &cells, error);
    area->size = (double)cells * map->cell * map->cell;
    return counted;
}

/* "Zombies" is as good as "zombie". */
static bool names_kind(const char *text, const char *kind)
{
    size_t length = strlen(kind);
    return strncasecmp(text, kind, length) == 0 &&
           (text[length] == '\0' || strcasecmp(text + length, "s") == 0);
}

static bool find_kind(ts_area *area, const ts_model *model, ts_error *error)
{
    const char *name = ts_area_text(area, "kind");
    if (!model || !name || area->role > TS_AREA_SOURCE)
        return true;
    ts_spelling spelling = {.word = name};
    for (area->kind = 0; area->kind < model->kind_count; area->kind++) {
        if (names_kind(name, model->kinds[area->kind].name))
            return true;
        ts_spelling_offer(&spelling, model->kinds[area->kind].name);
    }
    return ts_refuse(error, "map", "the %s \"%.64s\" is for \"%.64s\", which model %s lacks; %s",
                     ts_role_names[area->role], area->name, name, model->name,
                     ts_spelling_hint(&spelling));
}

/* The readers have checked these numbers. */
static void read_properties(laid_area *laid)
{
    ts_area *area = &laid->area;
    area->name = ts_area_text(area, "name");
    area->role = (ts_area_role)laid->feature->role;
    if (area->role > TS_AREA_SOURCE)
        return;
    laid->counted = ts_area_text(area, "count") != NULL;
    area->count = (size_t)ts_area_number(area, "count", 0);
    area->rate = ts_area_number(area, "rate", 0);
}

bool ts_areas_lay(ts_map *fitted, const ts_model *model, ts_error *error)
{
    const ts_geometry *geometry = &fitted->geometry;
    size_t point_count = 0;
    for (size_t i = 0; i < ts_feature_count(geometry); i++)
        if (ts_feature_is_area(ts_feature_at(geometry, i)))
            point_count += count_points(geometry, ts_feature_at(geometry, i));
    ts_areas *areas = fitted->areas =
        calloc(1, sizeof *areas + (size_t)geometry->area_count * sizeof *areas->at +
                      point_count * sizeof(ts_vec));
    if (!areas)
        return ts_out_of_memory(error);

    ts_vec *points = (ts_vec *)(areas->at + geometry->area_count);
    for (size_t i = 0; i < ts_feature_count(geometry); i++) {
        const ts_feature *feature = ts_feature_at(geometry, i);
        if (!ts_feature_is_area(feature))
            continue;
        laid_area *laid = &areas->at[areas->count++];
        *laid = (laid_area){.geometry = geometry, .feature = feature};
        read_properties(laid);
        lay_points(laid, fitted, points);
        points += count_points(geometry, feature);
        if (!measure(&laid->area, fitted, i, error) || !find_kind(&laid->area, model, error))
            return false;
    }
    return true;
}

const ts_area *ts_map_area(const ts_map *map, int index)
{
    bool exists = map && map->areas && index >= 0 && index < map->areas->count;
    return exists ? &map->areas->at[index].area : NULL;
}

/* ---- Starts ---------------------------------------------------------------------------------- */

/* Rounds the running sum, so that the shares add up exactly. */
static void share_out(ts_areas *areas, int kind, size_t number)
{
    double floor = 0;
    for (const laid_area *laid = areas->at; laid < areas->at + areas->count; laid++)
        floor += ts_area_starts(&laid->area, kind) && !laid->counted ? laid->area.size : 0;
    double passed = 0;
    size_t given = 0;
    for (laid_area *laid = areas->at; floor > 0 && laid < areas->at + areas->count; laid++) {
        if (!ts_area_starts(&laid->area, kind) || laid->counted)
            continue;
        passed += laid->area.size;
        laid->area.count = (size_t)round((double)number * (passed / floor)) - given;
        given += laid->area.count;
    }
}

bool ts_plan_fill_starts(ts_plan *plan, bool settled, ts_error *error)
{
    if (!ts_map_area(plan->map, 0))
        return true;
    for (int kind = 0; kind < TS_KIND_LIMIT; kind++) {
        if (!settled)
            share_out(plan->map->areas, kind, plan->layout.count[kind]);
        size_t total = 0;
        const ts_area *area = NULL;
        for (int i = 0; (area = ts_map_area(plan->map, i)); i++) {
            if (!ts_area_starts(area, kind))
                continue;
            if (area->size == 0)
                return ts_refuse(
                    error, "map",
                    "the start \"%.64s\" holds no free floor; it lies in a wall or off "
                    "the map, or is smaller than a cell",
                    area->name);
            plan->layout.count[kind] = total += area->count;
        }
    }
    return true;
}

/* ---- A model's questions --------------------------------------------------------------------- */

static const ts_map *map_of(const ts_context *context)
{
    return ts_call_of(context)->world->plan.map;
}

int ts_area_count(const ts_context *context)
{
    const ts_map *map = map_of(context);
    return map && map->areas ? map->areas->count : 0;
}

const ts_area *ts_area_at(const ts_context *context, int index)
{
    return ts_map_area(map_of(context), index);
}

int ts_area_find(const ts_context *context, const char *name)
{
    for (int i = 0; i < ts_area_count(context); i++)
        if (strcmp(ts_area_at(context, i)->name, name) == 0)
            return i;
    return -1;
}

static bool ring_holds(const ts_vec *points, uint32_t count, ts_vec at)
{
    bool inside = false;
    for (const ts_vec *a = points, *b = points + 1; b < points + count; a++, b++)
        if ((a->y > at.y) != (b->y > at.y))
            inside ^= at.x < a->x + (b->x - a->x) * ((at.y - a->y) / (b->y - a->y));
    return inside;
}

bool ts_area_contains(const ts_area *area, ts_vec at)
{
    if (ts_role_is_line(area->role) || at.x < area->least.x || at.x > area->most.x ||
        at.y < area->least.y || at.y > area->most.y)
        return false;
    const laid_area *laid = laid_of(area);
    const ts_ring *rings = ts_ring_at(laid->geometry, laid->feature->first);
    int depth = 0;
    for (const ts_ring *ring = rings; ring < rings + laid->feature->count; ring++)
        if (ring_holds(laid->points + (ring->first - rings->first), ring->count, at))
            depth += ring->form == TS_HOLE ? -1 : 1;
    return depth > 0;
}

/* With y downwards. A point on the line is on its left. */
static bool is_right_of(ts_vec from, ts_vec to, ts_vec at)
{
    return ts_cross(ts_sub(to, from), ts_sub(at, from)).z > 0;
}

int ts_area_crossing(const ts_area *area, ts_vec from, ts_vec to)
{
    int net = 0;
    for (int i = 1; ts_role_is_line(area->role) && i < area->point_count; i++) {
        ts_vec a = area->points[i - 1];
        ts_vec b = area->points[i];
        int turn = is_right_of(a, b, to) - is_right_of(a, b, from);
        if (turn != 0 && is_right_of(from, to, a) != is_right_of(from, to, b))
            net += turn;
    }
    return (net > 0) - (net < 0);
}

const char *ts_area_text(const ts_area *area, const char *key)
{
    return ts_feature_property(laid_of(area)->geometry, laid_of(area)->feature, key);
}

double ts_area_number(const ts_area *area, const char *key, double otherwise)
{
    const char *text = ts_area_text(area, key);
    double number = otherwise;
    return !text || ts_number_parse(text, &number) ? number : NAN;
}

bool ts_area_random_point(ts_context *context, const ts_area *area, ts_vec *point)
{
    if (ts_role_is_line(area->role) || area->size == 0)
        return false;
    const ts_layout *layout = context->layout;
    ts_vec least = {fmax(area->least.x, 0), fmax(area->least.y, 0), 0};
    ts_vec span = {fmin(area->most.x, layout->width) - least.x,
                   fmin(area->most.y, layout->height) - least.y, 0};
    for (int tries = (int)fmin(100 + 100 * span.x * span.y / area->size, 1e7); tries > 0; tries--) {
        *point = least;
        point->x += span.x * ts_random(context);
        point->y += span.y * ts_random(context);
        if (ts_line_clear(context, *point, *point) && ts_area_contains(area, *point))
            return true;
    }
    return false;
}

ts_vec ts_map_position(const ts_context *context, ts_vec at)
{
    return ts_map_in_file(map_of(context), at);
}

ts_vec ts_map_in_file(const ts_map *map, ts_vec at)
{
    if (!map || !map->frame.scaled || map->cell == 0)
        return at;
    if (map->building)
        return ts_building_to_plan(map, at);
    ts_point point = ts_frame_in_file(&map->frame, (ts_point){at.x / map->cell, at.y / map->cell});
    return (ts_vec){point.x, point.y, at.z};
}

ts_vec ts_map_in_metres(const ts_map *map, ts_vec at)
{
    if (!map || !map->frame.scaled || map->cell == 0)
        return at;
    if (map->building)
        return ts_building_to_plan(map, at);
    ts_point point =
        ts_frame_from_cells(&map->frame, (ts_point){at.x / map->cell, at.y / map->cell});
    return ts_scale((ts_vec){point.x, point.y, 0}, map->cell / map->frame.cell);
}

ts_vec ts_map_from_metres(const ts_map *map, ts_vec at)
{
    if (!map || !map->frame.scaled || map->cell == 0)
        return at;
    double scale = map->frame.cell / map->cell;
    ts_point point = ts_frame_to_cells(&map->frame, (ts_point){at.x * scale, at.y * scale});
    return (ts_vec){point.x * map->cell, point.y * map->cell, at.z};
}

ts_vec ts_map_from_file(const ts_map *map, ts_vec at)
{
    if (!map || !map->frame.scaled || map->cell == 0)
        return at;
    const ts_frame *frame = &map->frame;
    ts_point point = {at.x, at.y};
    if (frame->geographic) {
        ts_point degree = ts_degree_lengths(frame->anchor.y);
        point = (ts_point){remainder(at.x - frame->anchor.x, 360) * degree.x,
                           (at.y - frame->anchor.y) * degree.y};
    }
    point = ts_frame_to_cells(frame, point);
    return (ts_vec){point.x * map->cell, point.y * map->cell, at.z};
}
