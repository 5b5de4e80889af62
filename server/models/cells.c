/* Crawling cells, after Szabó and others (2006). No cell knows where another is heading: each turns
 * the way that it is being pushed. A second, stickier type makes a tissue sort itself. */
#include "common/numbers.h"
#include "common/order_parameter.h"
#include "common/params.h"
#include "common/torus.h"

/* The unit of length is the distance at which cells let go. */
#define RANGE 1.0
#define GOLDEN_ANGLE 2.399963229728653

enum {
    PLAIN,
    STICKY,
    KIND_COUNT
};

enum {
    POLARITY,
    CONTACTS,
    UNLIKE_CONTACTS,
    RADIUS,
    FIELD_COUNT
};

enum {
    ALONE,
    TOUCHING,
    ACTION_COUNT
};

enum {
    SCATTERED,
    CLUMP
};

enum {
    ALL_CONTACTS = TS_ORDER_TALLIES,
    ALL_UNLIKE_CONTACTS,
    TALLY_COUNT
};

enum {
    ORDER,
    MEAN_ORDER,
    UNLIKE_NEIGHBOURS,
    STICKY_DISTANCE,
    METRIC_COUNT
};

typedef struct cells_params {
    int agents, start;
    double size, noise, speed, relaxation_time, time_step;
    double mobility, rest_distance, repulsion, adhesion;
    double sticky_share, sticky_adhesion, mixed_adhesion;
    int average_from;

    /* Derived: force for each unit of distance from rest, and the width of a tick's random turn. */
    double push, pull[KIND_COUNT][KIND_COUNT];
    double jitter;
} cells_params;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    cells_params *p = params;
    if (p->time_step > p->relaxation_time)
        return ts_refuse(error, "relaxation_time",
                         "relaxation_time must be at least the time_step of %g, not %g",
                         p->time_step, p->relaxation_time);
    double stretch = RANGE - p->rest_distance;
    p->push = p->repulsion / p->rest_distance;
    p->pull[PLAIN][PLAIN] = p->adhesion / stretch;
    p->pull[PLAIN][STICKY] = p->pull[STICKY][PLAIN] = p->mixed_adhesion / stretch;
    p->pull[STICKY][STICKY] = p->sticky_adhesion / stretch;
    p->jitter = p->noise * sqrt(p->time_step);

    layout->count[STICKY] = (size_t)round(p->sticky_share * p->agents);
    layout->count[PLAIN] = (size_t)p->agents - layout->count[STICKY];
    layout->size = p->size;
    layout->range = RANGE;
    layout->max_move = RANGE;
    layout->pace = 3 / p->time_step;
    return true;
}

/* A sunflower's spiral packs a disc evenly. The types are dealt along it at random. */
static bool place_clump(ts_context *context, ts_error *error)
{
    const cells_params *p = context->params;
    double area_each = sqrt(0.75) * p->rest_distance * p->rest_distance;
    double sticky_left = (double)context->layout->count[STICKY];
    for (int i = 0; i < p->agents; i++) {
        int kind = ts_random(context) * (p->agents - i) < sticky_left ? STICKY : PLAIN;
        sticky_left -= kind == STICKY;
        double radius = sqrt((i + 0.5) * area_each / TS_PI);
        if (!ts_place_about_middle(context, kind, ts_scale(ts_heading(i * GOLDEN_ANGLE), radius)))
            return ts_fail(error, TS_FAILED, "could not place cell %d", i);
    }
    return true;
}

static bool populate(ts_context *context, ts_error *error)
{
    const cells_params *p = context->params;
    if (p->start == CLUMP)
        return place_clump(context, error);
    for (int kind = 0; kind < KIND_COUNT; kind++)
        ts_scatter(context, kind, context->layout->count[kind]);
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    const cells_params *p = context->params;
    self->field[POLARITY] = 2 * TS_PI * (ts_random(context) - 0.5);
    self->field[RADIUS] = p->rest_distance / 2;
    self->velocity = ts_scale(ts_heading(self->field[POLARITY]), p->speed);
}

/* The sum of the neighbours' forces; it also counts them. */
static ts_vec feel_neighbours(ts_context *context, ts_agent *self)
{
    const cells_params *p = context->params;
    ts_neighbours near = ts_near(context, (ts_query){.radius = RANGE});
    ts_vec force = {0};
    int unlike = 0;
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        double strain = other->distance - p->rest_distance;
        double pull = strain * (strain < 0 ? p->push : p->pull[self->kind][other->kind]);
        if (other->distance > 0)
            force = ts_add_scaled(force, other->offset, pull / other->distance);
        unlike += other->kind != self->kind;
    }
    self->field[CONTACTS] = near.count;
    self->field[UNLIKE_CONTACTS] = unlike;
    self->action = near.count > 0 ? TOUCHING : ALONE;
    return force;
}

/* The arcsine of the cross product of the two directions. */
static double deflection(ts_vec polarity, ts_vec velocity)
{
    return ts_atan2(ts_cross(polarity, velocity).z, fabs(ts_dot(polarity, velocity)));
}

static ts_intent crawl(ts_context *context, ts_agent *self)
{
    const cells_params *p = context->params;
    ts_vec polarity = ts_heading(self->field[POLARITY]);
    ts_vec force = feel_neighbours(context, self);
    self->velocity = ts_add_scaled(ts_scale(polarity, p->speed), force, p->mobility);

    double angle = self->field[POLARITY] + p->jitter * (ts_random(context) - 0.5);
    if (self->action == TOUCHING)
        angle += deflection(polarity, self->velocity) * p->time_step / p->relaxation_time;
    self->field[POLARITY] = fabs(angle) > TS_PI ? remainder(angle, 2 * TS_PI) : angle;
    return (ts_intent){.move = ts_scale(self->velocity, p->time_step)};
}

static void explain(ts_context *context, ts_agent *self)
{
    ts_draw_query(context, (ts_query){.radius = RANGE}, "adhesion");
    ts_draw(context, (ts_figure){TS_ARROW, ts_heading(self->field[POLARITY]), 0, "polarity"});
    ts_vec force = feel_neighbours(context, self);
    if (self->action == TOUCHING)
        ts_draw(context, (ts_figure){TS_ARROW, force, 0, "force"});
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    ts_tally_headings(context, agents, tallies);
    double contacts = 0;
    double unlike = 0;
    for (size_t i = 0; i < agents->count; i++) {
        contacts += agents->field[CONTACTS][i];
        unlike += agents->field[UNLIKE_CONTACTS][i];
    }
    tallies[ALL_CONTACTS] = contacts;
    tallies[ALL_UNLIKE_CONTACTS] = unlike;
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const cells_params *p = context->params;
    ts_remember_order(context, totals, p->average_from, memory);
}

/* The sticky cells' mean distance from the centre of all cells, over that of the plain ones. */
static double sticky_distance(ts_context *context, const ts_totals *totals)
{
    ts_agents cells = ts_everyone(context, 0);
    ts_vec centre = ts_torus_centre(context->layout, &cells);
    double mean[KIND_COUNT] = {0};
    for (size_t i = 0; i < cells.count; i++)
        mean[cells.kind[i]] += ts_length(ts_torus_offset(context->layout, centre, &cells, i)) /
                               (double)totals->count[cells.kind[i]];
    return ratio(mean[STICKY], mean[PLAIN]);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    bool two_types = totals->count[PLAIN] > 0 && totals->count[STICKY] > 0;
    double contacts = totals->tally[ALL_CONTACTS];
    metrics[ORDER] = ts_order(totals);
    metrics[MEAN_ORDER] = ts_mean_order(context);
    metrics[UNLIKE_NEIGHBOURS] =
        two_types && contacts > 0 ? totals->tally[ALL_UNLIKE_CONTACTS] / contacts : NAN;
    metrics[STICKY_DISTANCE] = two_types ? sticky_distance(context, totals) : NAN;
}

#define PARAMS cells_params
static const ts_param params[] = {
    {WHOLE(agents), 400, 0, MOST_AGENTS, NULL, "How many cells there are."},
    {REAL(size), 32, 1, 1e6, NULL,
     "The side of the periodic box. The density is agents / (2 size²)."},
    {REAL(noise), 0.6, 0, 30, NULL,
     "Each tick turns the polarity by up to half of noise × √time_step either way.", LIVE(NULL)},
    {CHOICE(start), "Whether the cells start all over the box, or packed in one round clump.",
     AMONG("scattered", "clump")},
    {REAL(speed), 1, 0, 5, NULL, "The speed of a cell that touches no other.", LIVE("Crawling")},
    {REAL(relaxation_time), 1, 0.001, 1000, NULL,
     "How long the polarity takes to follow the actual motion.", LIVE("Crawling")},
    {REAL(time_step), 0.01, 0.0001, 0.05, NULL,
     "The length of a tick. Stronger forces need a shorter one.", .group = "Crawling"},
    {REAL(repulsion), 30, 0, 100, NULL, "The push between two cells at the same place.",
     LIVE("Forces")},
    {REAL(adhesion), 0.75, 0, 20, NULL,
     "The pull between two plain cells as they let go, at distance 1.", LIVE("Forces")},
    {REAL(rest_distance), 5.0 / 6, 0.1, 0.95, NULL,
     "The distance at which cells neither push nor pull.", .group = "Forces"},
    {REAL(mobility), 1, 0, 5, NULL, "The speed that a unit of force gives.", LIVE("Forces")},
    {REAL(sticky_share), 0, 0, 1, NULL, "The share of the cells that are of the sticky type.",
     .group = "Two types"},
    {REAL(sticky_adhesion), 3, 0, 20, NULL, "The adhesion between two sticky cells.",
     LIVE("Two types")},
    {REAL(mixed_adhesion), 1, 0, 20, NULL, "The adhesion between a sticky cell and a plain one.",
     LIVE("Two types")},
    {AVERAGE_FROM(15000)},
};

static const ts_kind kinds[KIND_COUNT] = {
    [PLAIN] = {.name = "cell", .glyph = "cell", .colour = "#8fdc8a", .radius = 0.42},
    [STICKY] = {.name = "sticky", .glyph = "cell", .colour = "#ff8fb8", .radius = 0.42},
};
static const ts_field fields[FIELD_COUNT] = {
    [POLARITY] = {.name = "polarity", .unit = "rad", .help = "The direction in which it crawls."},
    [CONTACTS] = {.name = "contacts", .help = "The cells that it felt in the last tick."},
    [UNLIKE_CONTACTS] = {.name = "unlike_contacts", .help = "Those of them of the other type."},
    [RADIUS] = {.name = "radius", .role = TS_RADIUS, .help = "Half of the rest distance."},
};
static const char *const actions[ACTION_COUNT] = {
    [ALONE] = "crawling alone", [TOUCHING] = "crawling among others"};
static const ts_metric metrics[METRIC_COUNT] = {
    [ORDER] = {TS_ORDER_METRIC},
    [MEAN_ORDER] = {TS_MEAN_ORDER_METRIC},
    [UNLIKE_NEIGHBOURS] = {.name = "unlike_neighbours",
                           .chart = "Sorting",
                           .help = "With two types, the share of contacts that join both."},
    [STICKY_DISTANCE] = {.name = "sticky_distance",
                         .chart = "Sorting",
                         .kind = "sticky",
                         .help = "The sticky cells' mean distance from the centre over the plain "
                                 "ones': 1 if mixed, less if they lie inside."},
};

const ts_model ts_cells_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "cells",
    .summary = "Tissue cells that migrate together, or sort, by pushing and sticking alone.",
    .periodic = true,
    .defaults = {.ticks = 30000},
    .params_size = sizeof(cells_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TALLY_COUNT,
    .configure = configure,
    .populate = populate,
    .init = init,
    .stages = {{.decide = crawl}},
    .tally = tally,
    .ignores_tile_tallies = true,
    .remember = remember,
    .measure = measure,
    .explain = explain,
};
