/* Couzin's fish, in three dimensions: zones of repulsion, orientation and attraction. */
#include "common/order_parameter.h"
#include "common/params.h"
#include "common/torus.h"

#define RADIANS_A_DEGREE (TS_PI / 180)

enum {
    ALONE,
    AVOIDING,
    ALIGNING,
    APPROACHING,
    SCHOOLING,
    ACTION_COUNT
};

enum {
    ORDER,
    ANGULAR_MOMENTUM,
    MEAN_ORDER,
    MEAN_ANGULAR_MOMENTUM,
    METRIC_COUNT
};

enum {
    MOMENTUM_SUM = TS_ORDER_MEMORY
};

typedef struct couzin_params {
    int agents;
    double size, repulsion_radius, orientation_width, attraction_width;
    double view, turn_rate, speed, noise, time_step;
    int average_from;

    /* Derived. */
    double orientation_radius, attraction_radius;
    double least_cosine; /* of the angle between the heading and a visible neighbour */
    ts_vec widest_turn;  /* the cosine and sine of one tick's */
} couzin_params;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    couzin_params *p = params;
    p->orientation_radius = p->repulsion_radius + p->orientation_width;
    p->attraction_radius = p->orientation_radius + p->attraction_width;
    p->least_cosine = p->view < 360 ? ts_heading(p->view / 2 * RADIANS_A_DEGREE).x : -INFINITY;
    p->widest_turn = ts_heading(fmin(p->turn_rate * p->time_step, 180) * RADIANS_A_DEGREE);

    layout->count[0] = (size_t)p->agents;
    layout->size = p->size;
    layout->range = p->attraction_radius;
    layout->max_move = p->speed * p->time_step;
    layout->tick_seconds = p->time_step;
    layout->pace = 30;
    return true;
}

/* One loose ball, as dense for any number of fish. */
static bool populate(ts_context *context, ts_error *error)
{
    const couzin_params *p = context->params;
    double radius = 1.5 * p->repulsion_radius * ts_pow(p->agents, 1.0 / 3);
    for (int i = 0; i < p->agents; i++)
        if (!ts_place_about_middle(context, 0, ts_scale(ts_random_in_ball(context, 3), radius)))
            return ts_fail(error, TS_FAILED, "could not place fish %d", i);
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    const couzin_params *p = context->params;
    self->velocity = ts_scale(ts_random_direction(context), p->speed);
}

/* Sums of unit vectors over those in each zone. */
typedef struct zones {
    ts_vec away, along, towards;
    int repelling, orienting, attracting;
} zones;

/* A fish feels one that is too close even in the blind cone behind it. */
static bool senses(const couzin_params *p, ts_vec heading, const ts_neighbour *other)
{
    return other->distance < p->repulsion_radius ||
           ts_dot(heading, other->offset) >= p->least_cosine * other->distance;
}

static zones look_around(ts_context *context, ts_vec heading)
{
    const couzin_params *p = context->params;
    ts_neighbours near = ts_near(context, (ts_query){.radius = p->attraction_radius});
    zones seen = {0};
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        if (!senses(p, heading, other))
            continue;
        if (other->distance < p->repulsion_radius) {
            seen.away = ts_sub(seen.away, ts_unit(other->offset));
            seen.repelling++;
        } else if (other->distance < p->orientation_radius) {
            seen.along = ts_add(seen.along, ts_unit(other->velocity));
            seen.orienting++;
        } else {
            seen.towards = ts_add_scaled(seen.towards, other->offset, 1 / other->distance);
            seen.attracting++;
        }
    }
    return seen;
}

/* Where the fish would like to head; it also notes why. Each neighbour has one vote, so the zone
 * that holds more of them weighs more. */
static ts_vec wish_of(ts_context *context, ts_agent *self)
{
    ts_vec heading = ts_unit(self->velocity);
    zones seen = look_around(context, heading);
    ts_vec wish = seen.towards;
    if (seen.repelling > 0) {
        wish = seen.away;
        self->action = AVOIDING;
    } else if (seen.orienting > 0) {
        wish = ts_add(wish, ts_add(seen.along, heading));
        self->action = seen.attracting > 0 ? SCHOOLING : ALIGNING;
    } else {
        self->action = seen.attracting > 0 ? APPROACHING : ALONE;
    }
    return ts_dot(wish, wish) > 0 ? ts_unit(wish) : heading;
}

/* A random unit vector at right angles to `heading`. */
static ts_vec random_side(ts_context *context, ts_vec heading)
{
    return ts_unit(ts_cross(heading, ts_random_direction(context)));
}

static ts_vec tilt(ts_vec heading, ts_vec side, ts_vec turn)
{
    return ts_add_scaled(ts_scale(heading, turn.x), side, turn.y);
}

static ts_vec turn_towards(ts_context *context, ts_vec heading, ts_vec wish)
{
    const couzin_params *p = context->params;
    double cosine = ts_dot(heading, wish);
    if (cosine >= p->widest_turn.x)
        return wish;
    /* With the wish dead astern, either side will do. */
    ts_vec side = ts_add_scaled(wish, heading, -cosine);
    side = ts_dot(side, side) > 1e-20 ? ts_unit(side) : random_side(context, heading);
    return tilt(heading, side, p->widest_turn);
}

static ts_intent swim(ts_context *context, ts_agent *self)
{
    const couzin_params *p = context->params;
    ts_vec wish = wish_of(context, self);
    ts_vec slip = ts_heading(p->noise * ts_random_normal(context));
    wish = tilt(wish, random_side(context, wish), slip);
    self->velocity = ts_with_length(turn_towards(context, ts_unit(self->velocity), wish), p->speed);
    return (ts_intent){.move = ts_scale(self->velocity, p->time_step)};
}

static void explain(ts_context *context, ts_agent *self)
{
    const couzin_params *p = context->params;
    ts_draw(context, (ts_figure){TS_RING, self->position, p->repulsion_radius, "repulsion"});
    ts_draw(context, (ts_figure){TS_RING, self->position, p->orientation_radius, "orientation"});
    ts_draw(context, (ts_figure){TS_RING, self->position, p->attraction_radius, "attraction"});
    ts_vec heading = ts_unit(self->velocity);
    ts_neighbours near = ts_near(context, (ts_query){.radius = p->attraction_radius});
    for (int i = 0; i < near.count; i++) {
        ts_vec place = ts_add(self->position, near.at[i].offset);
        if (senses(p, heading, &near.at[i]))
            ts_draw(context, (ts_figure){TS_SEEN, place, 0, NULL});
    }
    ts_draw(context, (ts_figure){TS_ARROW, ts_scale(wish_of(context, self), p->speed), 0, "wish"});
}

/* The length of the mean of (unit offset from the centre) x (heading). */
static double angular_momentum(ts_context *context)
{
    ts_agents fish = ts_everyone(context, 0);
    if (fish.count == 0)
        return NAN;
    ts_vec centre = ts_torus_centre(context->layout, &fish);
    ts_vec sum = {0};
    for (size_t i = 0; i < fish.count; i++) {
        ts_vec outwards = ts_unit(ts_torus_offset(context->layout, centre, &fish, i));
        sum = ts_add(sum, ts_cross(outwards, ts_unit(ts_velocity_at(&fish, i))));
    }
    return ts_length(sum) / (double)fish.count;
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const couzin_params *p = context->params;
    if (ts_remember_order(context, totals, p->average_from, memory))
        memory[MOMENTUM_SUM] += angular_momentum(context);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    metrics[ORDER] = ts_order(totals);
    metrics[ANGULAR_MOMENTUM] = angular_momentum(context);
    metrics[MEAN_ORDER] = ts_mean_order(context);
    metrics[MEAN_ANGULAR_MOMENTUM] = ts_mean_over_time(context, context->memory[MOMENTUM_SUM]);
}

#define PARAMS couzin_params
static const ts_param params[] = {
    {WHOLE(agents), 100, 0, MOST_AGENTS, NULL, "How many fish there are."},
    {REAL(orientation_width), 2, 0, 50, NULL,
     "The width of the zone, beyond repulsion, in which a fish aligns with others.", LIVE(NULL)},
    {REAL(attraction_width), 14, 0, 50, NULL,
     "The width of the outer zone, in which a fish heads for others.", LIVE(NULL)},
    {REAL(repulsion_radius), 1, 0.01, 10, NULL,
     "A fish with others this close does nothing but turn away.", LIVE("Fish")},
    {REAL(view), 270, 0, 360, "°", "The field of view. The rest is a blind cone behind.",
     LIVE("Fish")},
    {REAL(turn_rate), 40, 0, 360, "°/s", "How fast a fish can turn.", LIVE("Fish")},
    {REAL(speed), 3, 0.01, 20, "/s", "How far a fish swims in a second.", LIVE("Fish")},
    {REAL(noise), 0.05, 0, 3, "rad",
     "The standard deviation of the error in the direction that a fish wants.", LIVE("Fish")},
    {REAL(size), 200, 1, 1e6, NULL,
     "The side of the box, which wraps in x and y. Depth is unbounded.", .group = "Space and time"},
    {REAL(time_step), 0.1, 0.001, 1, "s", "The length of a tick.", .group = "Space and time"},
    {AVERAGE_FROM(1000)},
};

static const ts_kind kinds[] = {
    {.name = "fish", .glyph = "fish", .colour = "#6fe0d0", .radius = 0.45}};
static const char *const actions[ACTION_COUNT] = {
    [ALONE] = "swimming on",
    [AVOIDING] = "avoiding a collision",
    [ALIGNING] = "aligning",
    [APPROACHING] = "heading for the others",
    [SCHOOLING] = "aligning and closing in",
};
static const ts_metric metrics[METRIC_COUNT] = {
    [ORDER] = {TS_ORDER_METRIC},
    [ANGULAR_MOMENTUM] = {.name = "angular_momentum",
                          .chart = "Angular momentum",
                          .help = "How far the fish circle their centre the same way, 0 to 1."},
    [MEAN_ORDER] = {TS_MEAN_ORDER_METRIC},
    [MEAN_ANGULAR_MOMENTUM] = {.name = "mean_angular_momentum",
                               .chart = "Angular momentum",
                               .help = "The angular momentum, averaged from tick average_from on."},
};

const ts_model ts_couzin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "couzin",
    .summary = "Fish in three dimensions that swarm, mill or travel as a school.",
    .periodic = true,
    .three_dimensional = true,
    .defaults = {.ticks = 2000},
    .params_size = sizeof(couzin_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TS_ORDER_TALLIES,
    .configure = configure,
    .populate = populate,
    .init = init,
    .stages = {{.decide = swim}},
    .tally = ts_tally_headings,
    .ignores_tile_tallies = true,
    .remember = remember,
    .measure = measure,
    .explain = explain,
};
