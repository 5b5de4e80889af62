#include "family.h"

#include "spread.h"

#include <tileswarm/areas.h>

static const outbreak_traits traits[TEMPERAMENT_COUNT] = {
    [UNATTACHED] = {.alarm = 1, .nerve = 0.75},
    [CAUTIOUS] = {.alarm = 1, .nerve = INFINITY},
    [FORAGING] = {.alarm = 0.5, .appetite = 35, .nerve = 0.75},
    [FIGHTING] = {.alarm = 0.5, .nerve = 0.5, .arms_first = true},
};

const outbreak_traits *outbreak_traits_of(const outbreak_params *p, const ts_agent *human)
{
    return &traits[outbreak_temperament(p, human->id)];
}

void outbreak_join_family(const outbreak_params *p, ts_agent *human)
{
    if (p->family_size == 0)
        return;
    human->field[FAMILY] = outbreak_family(p, human->id);
    human->field[TEMPERAMENT] = outbreak_temperament(p, human->id);
}

outbreak_kin outbreak_look_for_kin(outbreak_turn *t)
{
    outbreak_kin kin = {0};
    if (t->p->family_size == 0)
        return kin;

    ts_query around = {.radius = t->p->human_sight, .kinds = TS_KIND(HUMAN), .through_walls = true};
    ts_neighbours near = ts_near(t->context, around);
    double nearest = INFINITY;
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        if (outbreak_family(t->p, other->id) != outbreak_family(t->p, t->self->id))
            continue;
        ts_vec there = ts_add(t->self->position, other->offset);
        if (ts_line_clear(t->context, t->self->position, there)) {
            kin.seen.count++;
            kin.seen.offset = ts_add(kin.seen.offset, other->offset);
            kin.seen.velocity = ts_add(kin.seen.velocity, other->velocity);
        } else if (other->distance < nearest) {
            nearest = other->distance;
            kin.any_hidden = true;
            kin.hidden = there;
        }
    }
    return kin;
}

/* The map's own agents were created first, so this is also the next id. */
static size_t count_marked_agents(const ts_context *context)
{
    const ts_layout *layout = context->layout;
    size_t count = 0;
    for (int row = 0; row * layout->cell < layout->height; row++)
        for (int column = 0; column * layout->cell < layout->width; column++) {
            char mark = ts_mark_at(context, column, row);
            for (int kind = 0; mark && kind < KIND_COUNT; kind++)
                count += outbreak_kinds[kind].mark == mark;
        }
    return count;
}

enum {
    PLACEMENT_TRIES = 50
};

/* Places the first of a family anywhere in `start`, or in the world if that is NULL, and sets
 * `home` to that place. */
static bool place_founder(ts_context *context, const ts_area *start, ts_vec *home)
{
    for (int i = 0; i < PLACEMENT_TRIES; i++) {
        if (start) {
            ts_area_random_point(context, start, home);
        } else {
            home->x = ts_random(context) * context->layout->width;
            home->y = ts_random(context) * context->layout->height;
        }
        if (ts_place(context, HUMAN, *home))
            return true;
    }
    return false;
}

static bool place_relative(ts_context *context, const ts_area *start, ts_vec home)
{
    const outbreak_params *p = context->params;
    double spread = p->personal_space + 2 * sqrt(p->family_size);
    for (int i = 0; i < PLACEMENT_TRIES; i++) {
        double distance = spread * sqrt(ts_random(context));
        ts_vec at = ts_add_scaled(home, ts_random_direction(context), distance);
        if ((!start || ts_area_contains(start, at)) && ts_line_clear(context, home, at) &&
            ts_place(context, HUMAN, at))
            return true;
    }
    return false;
}

static void place_households(ts_context *context, const ts_area *start, size_t first, size_t count)
{
    const outbreak_params *p = context->params;
    ts_vec home = {0};
    for (size_t id = first; id < first + count; id++) {
        bool founder = id == first || id % (size_t)p->family_size == 0;
        if (!(founder ? place_founder(context, start, &home)
                      : place_relative(context, start, home)))
            ts_scatter(context, HUMAN, 1); /* too crowded to stay together */
    }
}

static void place_families(ts_context *context)
{
    size_t next = count_marked_agents(context);
    size_t left = context->layout->count[HUMAN];
    for (int i = 0; i < ts_area_count(context); i++) {
        const ts_area *area = ts_area_at(context, i);
        size_t count = area->count < left ? area->count : left;
        if (area->role != TS_AREA_START || area->kind != HUMAN)
            continue;
        place_households(context, area, next, count);
        next += count;
        left -= count;
    }
    place_households(context, NULL, next, left);
}

bool outbreak_populate(ts_context *context, ts_error *error)
{
    (void)error;
    const outbreak_params *p = context->params;
    for (int kind = 0; kind < KIND_COUNT; kind++) {
        if (kind == HUMAN && p->family_size > 0)
            place_families(context);
        else if (kind == ZOMBIE && p->from_one_place)
            outbreak_place_first_zombies(context);
        else
            ts_scatter(context, kind, context->layout->count[kind]);
    }
    return true;
}
