/* The Vicsek model: particles of one speed take their neighbours' mean heading, with noise. */
#include "common/order_parameter.h"
#include "common/params.h"

enum {
    MOST_NEIGHBOURS = 64
};

enum {
    ANGULAR,
    VECTORIAL
};

enum {
    METRIC,
    TOPOLOGICAL
};

enum {
    RANDOM,
    ALIGNED
};

enum {
    ORDER,
    MEAN_ORDER,
    BINDER,
    METRIC_COUNT
};

typedef struct vicsek_params {
    int agents;
    double size, noise, speed;
    int noise_kind, start;
    int neighbourhood, neighbours;
    double radius;
    int average_from;
} vicsek_params;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const vicsek_params *p = params;
    layout->count[0] = (size_t)p->agents;
    layout->size = p->size;
    layout->range = p->neighbourhood == METRIC ? p->radius : 0;
    layout->nearest = p->neighbourhood == METRIC ? 0 : p->neighbours;
    layout->max_move = p->speed;
    layout->pace = 40;
    return true;
}

/* A particle's velocity is its heading, of length 1, so that it has one at speed 0 too. */
static void init(ts_context *context, ts_agent *self)
{
    const vicsek_params *p = context->params;
    self->velocity = p->start == ALIGNED ? (ts_vec){1, 0, 0} : ts_random_direction(context);
}

static int find_nearest(ts_context *context, ts_neighbour *found)
{
    const vicsek_params *p = context->params;
    return ts_nearest(context, (ts_query){.radius = INFINITY}, p->neighbours, found);
}

static ts_sums sum_neighbours(ts_context *context)
{
    const vicsek_params *p = context->params;
    if (p->neighbourhood == METRIC)
        return ts_sum_near(context, (ts_query){.radius = p->radius}, 0);

    ts_neighbour nearest[MOST_NEIGHBOURS];
    ts_sums sums = {.count = find_nearest(context, nearest)};
    for (int i = 0; i < sums.count; i++)
        sums.velocity = ts_add(sums.velocity, nearest[i].velocity);
    return sums;
}

static ts_intent align(ts_context *context, ts_agent *self)
{
    const vicsek_params *p = context->params;
    ts_sums others = sum_neighbours(context);
    ts_vec sum = ts_add(others.velocity, self->velocity);
    if (p->noise_kind == VECTORIAL)
        sum = ts_add_scaled(sum, ts_random_direction(context), p->noise * (others.count + 1));

    /* Headings that cancel exactly leave the old one. */
    if (ts_dot(sum, sum) > 0)
        self->velocity = ts_unit(sum);
    if (p->noise_kind == ANGULAR)
        self->velocity = ts_rotate(self->velocity, p->noise * (ts_random(context) - 0.5));
    return (ts_intent){.move = ts_scale(self->velocity, p->speed)};
}

static void explain(ts_context *context, ts_agent *self)
{
    const vicsek_params *p = context->params;
    if (p->neighbourhood == METRIC) {
        ts_draw_query(context, (ts_query){.radius = p->radius}, "radius");
    } else {
        ts_neighbour nearest[MOST_NEIGHBOURS];
        int count = find_nearest(context, nearest);
        for (int i = 0; i < count; i++)
            ts_draw(context,
                    (ts_figure){TS_SEEN, ts_add(self->position, nearest[i].offset), 0, NULL});
    }
    ts_vec mean = ts_unit(ts_add(sum_neighbours(context).velocity, self->velocity));
    ts_draw(context, (ts_figure){TS_ARROW, mean, 0, "mean heading"});
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const vicsek_params *p = context->params;
    ts_remember_order(context, totals, p->average_from, memory);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    metrics[ORDER] = ts_order(totals);
    metrics[MEAN_ORDER] = ts_mean_order(context);
    metrics[BINDER] = ts_binder_cumulant(context);
}

#define PARAMS vicsek_params
static const ts_param params[] = {
    {WHOLE(agents), 400, 0, MOST_AGENTS, NULL, "How many particles there are."},
    {REAL(size), 10, 0.1, 1e6, NULL, "The side of the periodic box."},
    {REAL(noise), 2, 0, 7, NULL,
     "Angular: the width of the random turn, up to 6.28 radians. Vectorial: the length of "
     "the random vector for each neighbour, usually under 1.",
     LIVE(NULL)},
    {CHOICE(noise_kind),
     "Whether noise turns the mean heading, or is added to the sum as a vector.",
     AMONG("angular", "vectorial"), LIVE(NULL)},
    {REAL(speed), 0.03, 0, 10, NULL, "How far a particle moves in a tick.", LIVE(NULL)},
    {CHOICE(start), "The headings at tick 0.", AMONG("random", "aligned")},
    {CHOICE(neighbourhood),
     "Whether neighbours are all those within the radius, or the nearest few however far.",
     AMONG("metric", "topological"), LIVE("Neighbours")},
    {REAL(radius), 1, 0, 1000, NULL, "Metric: how far a particle senses.", LIVE("Neighbours")},
    {WHOLE(neighbours), 7, 1, MOST_NEIGHBOURS, NULL,
     "Topological: how many a particle heeds besides itself.", LIVE("Neighbours")},
    {AVERAGE_FROM(1500)},
};

static const ts_condition conditions[] = {
    {"radius", "neighbourhood", 1U << METRIC},
    {"neighbours", "neighbourhood", 1U << TOPOLOGICAL},
    {0},
};

static const ts_kind kinds[] = {
    {.name = "particle", .glyph = "arrow", .colour = "#ffc85c", .radius = 0.11}};
static const char *const actions[] = {"aligning with its neighbours"};
static const ts_metric metrics[METRIC_COUNT] = {
    [ORDER] = {TS_ORDER_METRIC},
    [MEAN_ORDER] = {TS_MEAN_ORDER_METRIC},
    [BINDER] = {.name = "binder",
                .chart = "Binder cumulant",
                .help = "The Binder cumulant of the order from tick average_from on: 2/3 in order, "
                        "1/3 in disorder, and lower where the two alternate."},
};

const ts_model ts_vicsek_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "vicsek",
    .summary = "Particles that align with their neighbours, until noise breaks the order.",
    .periodic = true,
    .defaults = {.ticks = 3000},
    .params_size = sizeof(vicsek_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TS_ORDER_TALLIES,
    .configure = configure,
    .init = init,
    .stages = {{.decide = align}},
    .tally = ts_tally_unit_velocities,
    .ignores_tile_tallies = true,
    .remember = remember,
    .measure = measure,
    .explain = explain,
    .conditions = conditions,
};
