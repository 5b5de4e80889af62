/* The start: the exits, and the crowd spread evenly over the floor that it is given. */
#include "continuum.h"

#include <stdlib.h>

/* Where a crowd goes: into an area, onto the marked cells, or wherever it can walk out from. */
typedef struct ground {
    const ts_area *area;
    bool marked;
    const double *walk; /* the time to an exit through an empty world */
    const double *is_exit;
} ground;

static int patch_count(const ts_context *context)
{
    return context->layout->columns * context->layout->rows;
}

static char mark_on(const ts_context *context, int patch)
{
    return ts_mark_at(context, patch % context->layout->columns, patch / context->layout->columns);
}

static bool any_marked(const ts_context *context, char mark)
{
    for (int patch = 0; patch < patch_count(context); patch++)
        if (mark_on(context, patch) == mark)
            return true;
    return false;
}

/* Without a marked exit, any opening in the map's edge is one. Returns whether there are any. */
static bool find_exits(const ts_context *context, double *is_exit)
{
    const ts_layout *layout = context->layout;
    bool marked = any_marked(context, EXIT_MARK);
    bool any = false;
    for (int patch = 0; patch < patch_count(context); patch++) {
        int column = patch % layout->columns;
        int row = patch / layout->columns;
        bool edge =
            column == 0 || row == 0 || column == layout->columns - 1 || row == layout->rows - 1;
        is_exit[patch] = marked ? mark_on(context, patch) == EXIT_MARK
                                : edge && !ts_wall_at(context, column, row);
        any |= is_exit[patch] != 0;
    }
    return any;
}

static bool holds(const ts_context *context, const ground *on, int patch)
{
    const continuum_params *p = context->params;
    int column = patch % context->layout->columns;
    int row = patch / context->layout->columns;
    if (ts_wall_at(context, column, row) || on->is_exit[patch] != 0)
        return false;
    if (on->area)
        return ts_area_contains(
            on->area, ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, context->layout->patch));
    return on->marked ? mark_on(context, patch) == START_MARK
                      : on->walk[patch] * p->speed > p->start_distance;
}

static bool spread(const ts_context *context, const ground *on, double people, double *density,
                   ts_error *error)
{
    const continuum_params *p = context->params;
    double floor = 0;
    double densest = 0;
    for (int patch = 0; patch < patch_count(context); patch++) {
        if (holds(context, on, patch)) {
            floor++;
            densest = fmax(densest, density[patch]);
        }
    }
    floor *= context->layout->patch * context->layout->patch;
    if (on->area && !ts_area_text(on->area, "count") && ts_area_text(on->area, "density"))
        people = floor * ts_area_number(on->area, "density", 0);
    double room = floor * (p->max_density - densest);
    if (on->area && !(people >= 0 && people <= room))
        return ts_refuse(error, "map",
                         "start \"%.60s\" has room for %g people at max_density, not %g",
                         on->area->name, room, people);
    if (people > room)
        return ts_refuse(error, "people",
                         "the floor to start on, %g square metres, has room for %g people at "
                         "max_density, not %g",
                         floor, room, people);
    for (int patch = 0; patch < patch_count(context); patch++)
        if (people > 0 && holds(context, on, patch))
            density[patch] = fmin(density[patch] + people / floor, p->max_density);
    return true;
}

/* A fluid has no persons to send somewhere or hold back, and leaving that out would mislead. */
static bool check_areas(ts_context *context, ts_error *error)
{
    static const char *const personal[] = {"speed", "speed_factor", "delay", "exit"};
    for (int i = 0; i < ts_area_count(context); i++) {
        const ts_area *area = ts_area_at(context, i);
        if (area->role == TS_AREA_SOURCE)
            return ts_refuse(error, "map", "\"%.60s\" is a source, which only the model crowd has",
                             area->name);
        if (area->role == TS_AREA_DOOR)
            return ts_refuse(error, "map", "\"%.60s\" is a door, which only the model crowd has",
                             area->name);
        for (int key = 0; key < TS_COUNT(personal); key++)
            if (ts_area_text(area, personal[key]))
                return ts_refuse(error, "map",
                                 "\"%.60s\" sets %s, which only the model crowd heeds", area->name,
                                 personal[key]);
        if (area->role != TS_AREA_EXIT ||
            !(ts_area_text(area, "from") || ts_area_text(area, "until") ||
              ts_area_text(area, "rate")))
            continue;
        if (context->layout->scenario_version >= 3)
            return ts_refuse(
                error, "map",
                "exit \"%.60s\" sets from, until or rate, which only the model crowd heeds",
                area->name);
        ts_add_warning(context, "an exit's from, until and rate are ignored");
    }
    return true;
}

void *continuum_prepare(ts_context *context, ts_error *error)
{
    const char **doubt = malloc(sizeof *doubt);
    if (!doubt) {
        ts_fail(error, TS_FAILED, "out of memory");
        return NULL;
    }
    *doubt = ts_map_doubt(context, !any_marked(context, START_MARK));
    if (*doubt)
        ts_add_warning(context, *doubt);
    return (void *)doubt;
}

bool continuum_populate(ts_context *context, ts_error *error)
{
    const continuum_params *p = context->params;
    double *density = ts_patch_values(context, DENSITY);
    double *is_exit = ts_patch_values(context, IS_EXIT);
    ground on = {.walk = ts_patch_values(context, TIME_TO_EXIT), .is_exit = is_exit};
    if (!density || !is_exit || !on.walk || !check_areas(context, error))
        return false;
    if (!find_exits(context, is_exit))
        return ts_refuse(error, "map",
                         "the map has no exit; mark one with E or in the editor, or leave an "
                         "opening in the map's edge");
    if (!continuum_find_way(context))
        return false;

    bool any_start = false;
    for (int i = 0; i < ts_area_count(context); i++) {
        on.area = ts_area_at(context, i);
        any_start |= on.area->role == TS_AREA_START;
        if (on.area->role == TS_AREA_START &&
            !spread(context, &on, (double)on.area->count, density, error))
            return false;
    }
    on.area = NULL;
    on.marked = any_marked(context, START_MARK);
    return any_start || spread(context, &on, p->people, density, error);
}
