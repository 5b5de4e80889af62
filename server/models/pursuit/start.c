/* The start: a zombie in the middle, and humans in a ring that keeps clear of it and of the wall.
 */
#include "pursuit.h"

/* Random placing jams when discs cover 55% of the ground, and slows down well before that. */
#define MOST_COVERED 0.35
enum {
    MOST_TRIES = 10000
};

/* The places taken so far, hashed by their square of side `spacing`. An unused entry has x = 0,
 * which lies outside the arena. */
typedef struct places {
    ts_vec *at;
    size_t mask; /* the table's size, a power of two, less 1 */
    double spacing;
} places;

static size_t first_entry(const places *taken, ts_vec place, int across, int down)
{
    uint64_t column = (uint64_t)((int64_t)(place.x / taken->spacing) + across);
    uint64_t row = (uint64_t)((int64_t)(place.y / taken->spacing) + down);
    return (size_t)(((column << 32) + row) * UINT64_C(0x9E3779B97F4A7C15) >> 32) & taken->mask;
}

static bool is_crowded(const places *taken, ts_vec place)
{
    for (int square = 0; square < 9; square++) {
        size_t i = first_entry(taken, place, square % 3 - 1, square / 3 - 1);
        for (; taken->at[i].x != 0; i = (i + 1) & taken->mask)
            if (ts_length(ts_sub(taken->at[i], place)) < taken->spacing)
                return true;
    }
    return false;
}

static bool take(const places *taken, ts_vec place)
{
    if (is_crowded(taken, place))
        return false;
    size_t i = first_entry(taken, place, 0, 0);
    while (taken->at[i].x != 0)
        i = (i + 1) & taken->mask;
    taken->at[i] = place;
    return true;
}

static ts_vec random_place(ts_context *context, double inner, double outer, int spread)
{
    const pursuit_params *p = context->params;
    double share = ts_random(context);
    double distance = spread == SPREAD_BY_AREA
                          ? sqrt(inner * inner + share * (outer * outer - inner * inner))
                          : inner + share * (outer - inner);
    return ts_add_scaled(p->centre, ts_random_direction(context), distance);
}

static bool place_human(ts_context *context, const places *taken)
{
    const pursuit_params *p = context->params;
    double outer = p->arena_radius - p->start_margin;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        ts_vec place = random_place(context, p->start_margin, outer, p->start_spread);
        if (!taken->at || take(taken, place))
            return ts_place(context, HUMAN, place);
    }
    return false;
}

static bool refuse_crowd(const pursuit_params *p, double room, ts_error *error)
{
    return ts_refuse(error, "humans",
                     "the arena has room for %.0f humans %g m apart, not %d; raise arena_radius or "
                     "lower start_spacing",
                     room, p->start_spacing, p->humans);
}

bool pursuit_check_room(const pursuit_params *p, ts_error *error)
{
    double inner = p->start_margin;
    double outer = p->arena_radius - p->start_margin;
    if (outer <= inner || p->arena_radius <= p->body.max_radius)
        return ts_refuse(error, "arena_radius",
                         "arena_radius must be more than max_radius (%g) and twice start_margin "
                         "(%g), not %g",
                         p->body.max_radius, p->start_margin, p->arena_radius);
    if (p->start_spacing == 0)
        return true;
    double each = p->start_spacing * p->start_spacing / 4;
    double room = fmax(1, floor(MOST_COVERED * (outer * outer - inner * inner) / each));
    return p->humans <= room || refuse_crowd(p, room, error);
}

static void place_zombies(ts_context *context)
{
    const pursuit_params *p = context->params;
    for (int i = 0; i < p->zombies; i++)
        ts_place(context, ZOMBIE,
                 i == 0 ? p->centre : random_place(context, 0, p->start_margin, SPREAD_BY_AREA));
}

static bool place_humans(ts_context *context, ts_error *error)
{
    const pursuit_params *p = context->params;
    places taken = {.spacing = p->start_spacing};
    while (taken.mask < 2 * (size_t)p->humans)
        taken.mask = 2 * taken.mask + 1;
    /* Less than a micrometre is no spacing, and its squares would be too many to number. */
    if (taken.spacing >= 1e-6) {
        taken.at = ts_scratch(context, (taken.mask + 1) * sizeof *taken.at);
        if (!taken.at)
            return false;
        for (size_t i = 0; i <= taken.mask; i++)
            taken.at[i].x = 0;
    }
    for (int i = 0; i < p->humans; i++)
        if (!place_human(context, &taken))
            return refuse_crowd(p, i, error);
    return true;
}

/* Agents take their turns in the order in which they are placed. */
bool pursuit_populate(ts_context *context, ts_error *error)
{
    const pursuit_params *p = context->params;
    if (p->zombies_move == ZOMBIES_FIRST)
        place_zombies(context);
    if (!place_humans(context, error))
        return false;
    if (p->zombies_move == ZOMBIES_LAST)
        place_zombies(context);
    return true;
}

void pursuit_init(ts_context *context, ts_agent *self)
{
    const pursuit_params *p = context->params;
    self->field[RADIUS] = p->start_grown ? p->body.max_radius : p->body.min_radius;
    self->field[SPEED_TRAIT] = 2 * ts_random(context) - 1;
    self->field[IMMUNE] =
        self->kind == SURVIVOR || (self->kind == HUMAN && ts_random(context) < p->immunity);
    if (self->kind == VICTIM)
        self->field[TICKS_TO_STAND] = p->contagion_ticks;
}
