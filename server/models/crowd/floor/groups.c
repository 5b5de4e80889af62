#include "models/crowd/floor/groups.h"

#include "models/crowd/floor/exits.h"
#include "models/crowd/floor/itineraries.h"
#include "models/crowd/floor/openings.h"
#include "models/crowd/floor/properties.h"
#include "models/crowd/legacy/legacy.h"

#include <stdio.h>
#include <strings.h>

#define LEAST_PACE 0.05

static bool read_group(const ts_area *area, crowd_group *group, ts_error *error)
{
    double density = NAN;
    const crowd_property properties[] = {
        {"density", &density, 0, 8},
        {"delay", &group->delay, 0, LONGEST_TIME},
        {"delay_spread", &group->delay_spread, 0, 1},
        {"delay_sd", &group->delay_sd, 0, LONGEST_TIME},
        {"from", &group->from, 0, LONGEST_TIME},
        {"until", &group->until, 0, LONGEST_TIME},
    };
    for (int i = 0; i < TS_COUNT(properties); i++)
        if (!crowd_read_property(area, properties[i], error))
            return false;
    bool by_density = !isnan(density) && !ts_area_text(area, "count");
    group->count = by_density ? (size_t)round(density * area->size) : area->count;
    return true;
}

/* A design code takes a zone that slows people for the worst, stairs to climb, unless it says. */
static bool read_ground(const crowd_params *p, const ts_area *area, int *ground, ts_error *error)
{
    static const char *const names[] = {[LEVEL] = "no", [STAIRS_DOWN] = "down", [STAIRS_UP] = "up"};
    const char *text = ts_area_text(area, "stairs");
    *ground = p->code != NO_CODE && ts_area_number(area, "speed_factor", 1) < 1 ? STAIRS_UP : LEVEL;
    for (int i = 0; text && i < GROUND_COUNT; i++) {
        *ground = i;
        if (strcasecmp(text, names[i]) == 0)
            return true;
    }
    return !text ||
           ts_refuse(error, "map", "stairs of zone \"%.60s\" must be up, down or no, not \"%.30s\"",
                     area->name, text);
}

/* Where zones overlap, the slowest holds. */
static bool read_zone(const crowd_params *p, const ts_area *area, crowd_floor *floor,
                      ts_error *error)
{
    double pace = NAN;
    if (!crowd_read_property(area, (crowd_property){"speed_factor", &pace, LEAST_PACE, 1}, error))
        return false;
    int ground = LEVEL;
    if (floor->ground && !read_ground(p, area, &ground, error))
        return false;
    if (isnan(pace) && ts_area_text(area, "speed"))
        return ts_refuse(error, "map",
                         "zone \"%.60s\" has a speed, but a zone slows people by its speed_factor, "
                         "such as 0.5",
                         area->name);
    int first_row = (int)crowd_clamp(area->least.y / floor->size, 0, floor->rows);
    int end_row = (int)crowd_clamp(area->most.y / floor->size + 2, 0, floor->rows);
    for (size_t node = (size_t)first_row * (size_t)floor->columns;
         node < (size_t)end_row * (size_t)floor->columns; node++) {
        if (!ts_area_contains(area, crowd_node_centre(floor, node)))
            continue;
        floor->pace[node] = fminf(floor->pace[node], (float)pace); /* which passes over a NAN */
        if (floor->ground && ground > floor->ground[node])
            floor->ground[node] = (uint8_t)ground;
    }
    return true;
}

static bool read_wait(const ts_area *area, crowd_group *stop, ts_error *error)
{
    const crowd_property properties[] = {
        {"wait", &stop->delay, 0, LONGEST_TIME},
        {"wait_spread", &stop->delay_spread, 0, 1},
        {"wait_sd", &stop->delay_sd, 0, LONGEST_TIME},
    };
    for (int i = 0; i < TS_COUNT(properties); i++)
        if (!crowd_read_property(area, properties[i], error))
            return false;
    return !isnan(stop->delay) || (isnan(stop->delay_spread) && isnan(stop->delay_sd)) ||
           ts_refuse(error, "map", "zone \"%.60s\" has a spread of its wait, but no wait",
                     area->name);
}

static bool read_exit(const ts_context *context, int index, crowd_floor *floor, ts_error *error)
{
    const ts_area *area = ts_area_at(context, index);
    int number = crowd_exit_number(context, index);
    crowd_exit *exit = &floor->exits[number];
    exit->name = number < MOST_EXITS ? area->name : exit->name;
    if (crowd_is_old(context))
        return true;
    return crowd_read_limits(context, area, &exit->limits, error) &&
           (number < MOST_EXITS || !crowd_is_limited(&exit->limits) ||
            ts_refuse(error, "map", "only the first %d exits may have from, until or rate",
                      MOST_EXITS));
}

static bool read_area(const ts_context *context, int index, crowd_floor *floor, ts_error *error)
{
    const crowd_params *p = context->params;
    const ts_area *area = ts_area_at(context, index);
    crowd_group *group = &floor->groups[index];
    group->limits = NO_LIMITS;
    if (area->role == TS_AREA_ZONE)
        return read_zone(p, area, floor, error) &&
               (crowd_is_old(context) || read_wait(area, group, error));
    if (area->role == TS_AREA_EXIT)
        return read_exit(context, index, floor, error);
    if (area->role == TS_AREA_DOOR && (crowd_is_old(context) || p->goal != GOAL_EXIT))
        return ts_refuse(error, "map",
                         "door \"%.60s\" needs goal=exit and a scenario of version 3; to count "
                         "people there, make it a line",
                         area->name);
    if (area->role == TS_AREA_DOOR)
        return crowd_read_limits(context, area, &group->limits, error);
    if (!crowd_holds_people(area))
        return true;
    floor->any_sources |= area->role == TS_AREA_SOURCE;
    if (p->goal == GOAL_EXIT)
        crowd_plan_group(context, floor, index);
    floor->any_delays |= ts_area_number(area, "delay", 0) > 0;
    return read_group(area, group, error);
}

static void list_lines(const ts_context *context, crowd_floor *floor, ts_area_role role)
{
    for (int i = 0; i < floor->area_count; i++)
        if (ts_area_at(context, i)->role == role)
            floor->lines[floor->line_count++] = (crowd_line){ts_area_at(context, i), i};
}

bool crowd_read_areas(const ts_context *context, crowd_floor *floor, ts_error *error)
{
    const crowd_params *p = context->params;
    floor->any_delays = p->delay > 0;
    for (int i = 0; i <= MOST_EXITS; i++) {
        crowd_exit *exit = &floor->exits[i];
        *exit = (crowd_exit){exit->number, .limits = NO_LIMITS};
        snprintf(exit->number, sizeof exit->number, "exit %d", i + 1);
    }
    list_lines(context, floor, TS_AREA_LINE);
    floor->measuring_count = floor->line_count;
    list_lines(context, floor, TS_AREA_DOOR);
    for (int i = 0; i < floor->area_count; i++)
        if (!read_area(context, i, floor, error))
            return false;
    return true;
}

/* Starts may overlap, to mix two groups in one room. They are filled in order, so the id tells. */
static const crowd_group *start_of(const ts_context *context, const ts_agent *self)
{
    const crowd_floor *floor = context->prepared;
    const crowd_group *found = NULL;
    size_t end = floor->marked;
    for (int i = 0; i < floor->area_count; i++) {
        const ts_area *area = ts_area_at(context, i);
        if (area->role != TS_AREA_START)
            continue;
        size_t first = end;
        end += floor->groups[i].count;
        if (ts_area_contains(area, self->position) &&
            (!found || (self->id >= first && self->id < end)))
            found = &floor->groups[i];
    }
    return found;
}

/* Of sources that overlap and are running, one is drawn by their rates. */
static const crowd_group *source_of(ts_context *context, const ts_agent *self)
{
    const crowd_floor *floor = context->prepared;
    const crowd_group *found = NULL;
    double rates = 0;
    for (int i = 0; i < floor->area_count; i++) {
        const ts_area *area = ts_area_at(context, i);
        if (area->role != TS_AREA_SOURCE || crowd_seconds(context) < floor->groups[i].from ||
            !ts_area_contains(area, self->position))
            continue;
        if (found && crowd_seconds(context) > floor->groups[i].until)
            continue;
        double rate = crowd_seconds(context) > floor->groups[i].until ? 0 : area->rate;
        rates += rate;
        if (!found || ts_random(context) * rates < rate)
            found = &floor->groups[i];
    }
    return found;
}

const crowd_group *crowd_group_of(ts_context *context, const ts_agent *self)
{
    return context->tick == 0 ? start_of(context, self) : source_of(context, self);
}
