#include "models/crowd/floor/openings.h"

#include "models/crowd/floor/lists.h"
#include "models/crowd/floor/properties.h"
#include "models/crowd/legacy/legacy.h"

#include <stdio.h>

#define LEAST_RATE 1e-3
#define MOST_RATE 500
#define SEAL 0.6       /* of a node's side: a line of nodes this near to a door has no gap */
#define WIDEST_GAP 0.2 /* at a door's end, through which nobody fits */

bool crowd_read_limits(const ts_context *context, const ts_area *area, crowd_limits *limits,
                       ts_error *error)
{
    const crowd_params *p = context->params;
    if (!crowd_read_property(area, (crowd_property){"from", &limits->from, 0, LONGEST_TIME},
                             error) ||
        !crowd_read_property(area, (crowd_property){"until", &limits->until, 0, LONGEST_TIME},
                             error) ||
        !crowd_read_property(area, (crowd_property){"rate", &limits->rate, LEAST_RATE, MOST_RATE},
                             error))
        return false;
    /* fmin and fmax pass over what the area does not give. */
    *limits = (crowd_limits){fmax(limits->from, 0), fmin(limits->until, INFINITY),
                             fmin(limits->rate, INFINITY)};
    const char *role = area->role == TS_AREA_DOOR ? "door" : "exit";
    if (limits->until < limits->from)
        return ts_refuse(error, "map", "%s \"%.60s\" closes at %g s, before it opens at %g s", role,
                         area->name, limits->until, limits->from);
    return p->goal == GOAL_EXIT || !crowd_is_limited(limits) ||
           ts_refuse(error, "goal", "%s \"%.60s\" has from, until or rate, which need goal=exit",
                     role, area->name);
}

/* ---- Doors on the floor ---------------------------------------------------------------------- */

ts_vec crowd_offset_from(const ts_area *line, ts_vec at)
{
    ts_vec least = ts_sub(at, line->points[0]);
    for (int i = 1; i < line->point_count; i++) {
        ts_vec along = ts_sub(line->points[i], line->points[i - 1]);
        ts_vec offset = ts_sub(at, line->points[i - 1]);
        double share = crowd_clamp(ts_dot(offset, along) / ts_dot(along, along), 0, 1);
        offset = ts_add_scaled(offset, along, -share);
        least = ts_dot(offset, offset) < ts_dot(least, least) ? offset : least;
    }
    return least;
}

static int node_near(const crowd_floor *floor, double coordinate, int count)
{
    return (int)crowd_clamp(coordinate / floor->size + 1, 0, count - 1);
}

static void mark_door(crowd_floor *floor, const ts_area *door, int index)
{
    double margin = 2 * floor->size;
    int left = node_near(floor, door->least.x - margin, floor->columns);
    int right = node_near(floor, door->most.x + margin, floor->columns);
    int bottom = node_near(floor, door->most.y + margin, floor->rows);
    for (int y = node_near(floor, door->least.y - margin, floor->rows); y <= bottom; y++) {
        for (int x = left; x <= right; x++) {
            size_t node = (size_t)y * (size_t)floor->columns + (size_t)x;
            double away = ts_length(crowd_offset_from(door, crowd_node_centre(floor, node)));
            /* Beside its posts it reaches farther, since cells may have moved them. */
            if (away <= (floor->gap[node] == 1 ? 2 : 1) * SEAL * floor->size)
                floor->doorway[node] = (uint16_t)(index + 1);
        }
    }
}

static bool is_stopped(const ts_context *context, const ts_area *door, ts_vec end)
{
    for (int turn = 0; turn < 8; turn++)
        if (!ts_line_clear(context, end,
                           ts_add_scaled(end, ts_heading(turn * TS_PI / 4), WIDEST_GAP)))
            return true;
    for (int i = 0; i < ts_area_count(context); i++) {
        const ts_area *other = ts_area_at(context, i);
        if (other != door && other->role == TS_AREA_DOOR &&
            ts_length(crowd_offset_from(other, end)) < WIDEST_GAP)
            return true;
    }
    return false;
}

void crowd_survey_doors(ts_context *context, crowd_floor *floor)
{
    const ts_area *leaky = NULL;
    for (int i = 0; i < floor->area_count; i++) {
        const ts_area *door = ts_area_at(context, i);
        if (door->role != TS_AREA_DOOR)
            continue;
        mark_door(floor, door, i);
        if (!leaky && (!is_stopped(context, door, door->points[0]) ||
                       !is_stopped(context, door, door->points[door->point_count - 1])))
            leaky = door;
    }
    if (!leaky)
        return;
    char sentence[160];
    snprintf(sentence, sizeof sentence,
             "door \"%.60s\" does not reach from wall to wall, so people can walk round it",
             leaky->name);
    ts_add_warning(context, sentence);
}

/* ---- The parameter `doors` ------------------------------------------------------------------- */

static const char *opening_name(const ts_context *context, int place)
{
    const crowd_floor *floor = context->prepared;
    if (place < crowd_place_of(floor, 0))
        return place < floor->exit_count ? floor->exits[place].name : NULL;
    const ts_area *area = ts_area_at(context, place - crowd_place_of(floor, 0));
    return area->role == TS_AREA_DOOR ? area->name : NULL;
}

static bool refuse_name(const ts_context *context, crowd_word name, ts_error *error)
{
    char names[200] = "";
    size_t length = 0;
    for (int place = 0; place < crowd_place_count(context->prepared); place++)
        if (opening_name(context, place) && length < 120)
            length += (size_t)snprintf(names + length, sizeof names - length, "%s%.60s",
                                       length > 0 ? ", " : "", opening_name(context, place));
    return ts_refuse(error, "doors",
                     "the map has no exit or door \"%.*s\"; write NAME:closed, NAME:open or "
                     "NAME:RATE, with a name such as %s",
                     SHOWN(name), names);
}

bool crowd_next_order(const ts_context *context, const char **rest, crowd_order *order,
                      ts_error *error)
{
    error->status = TS_OK;
    if (!crowd_more_words(rest))
        return false;
    const char *entry = *rest;
    for (order->place = 0; order->place < crowd_place_count(context->prepared); order->place++) {
        const char *name = opening_name(context, order->place);
        *rest = entry;
        if (!name || !crowd_take_label(rest, name))
            continue;
        crowd_word state = crowd_next_word(rest, ",;\n");
        order->rate = crowd_word_is_key(state, "closed") ? 0 : crowd_word_number(state);
        return crowd_word_is_key(state, "closed") || crowd_word_is_key(state, "open") ||
               (order->rate >= LEAST_RATE && order->rate <= MOST_RATE) ||
               ts_refuse(error, "doors",
                         "\"%.60s\" must be closed, open or a rate from %g to %d people a second, "
                         "not \"%.*s\"",
                         name, LEAST_RATE, MOST_RATE, SHOWN(state));
    }
    return refuse_name(context, crowd_next_word(&entry, ":;\n"), error);
}

bool crowd_check_orders(const ts_context *context, ts_error *error)
{
    const char *rest = ((const crowd_params *)context->params)->doors;
    if (!crowd_more_words(&rest))
        return true;
    if (crowd_is_old(context) || !crowd_tracks_exits(context))
        return ts_refuse(error, "doors",
                         "doors needs goal=exit, method=fine and a scenario of version 3");
    for (crowd_order order; crowd_next_order(context, &rest, &order, error);)
        continue;
    return error->status == TS_OK;
}
