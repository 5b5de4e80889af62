/* Reynolds's boids, with the rule and numbers of the public benchmark of agent-based frameworks. */
#include "common/order_parameter.h"
#include "common/params.h"

typedef struct boids_params {
    int agents;
    double size, sight, speed;
    double cohesion, alignment, separation, personal_space;
} boids_params;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const boids_params *p = params;
    layout->count[0] = (size_t)p->agents;
    layout->size = p->size;
    layout->range = p->sight;
    layout->max_move = p->speed;
    layout->pace = 30;
    return true;
}

/* A boid's velocity is its heading, of length 1. */
static void init(ts_context *context, ts_agent *self)
{
    self->velocity = ts_random_direction(context);
}

static inline ts_vec steering(ts_context *context)
{
    const boids_params *p = context->params;
    ts_sums flock = ts_sum_near(context, (ts_query){.radius = p->sight}, p->personal_space);
    ts_vec sum = ts_scale(flock.offset, p->cohesion);
    sum = ts_add_scaled(sum, flock.velocity, p->alignment);
    sum = ts_add_scaled(sum, flock.close_offset, -p->separation);
    return ts_scale(sum, 1.0 / (flock.count > 0 ? flock.count : 1));
}

static ts_intent fly(ts_context *context, ts_agent *self)
{
    const boids_params *p = context->params;
    self->velocity = ts_unit(ts_add(steering(context), self->velocity));
    return (ts_intent){.move = ts_scale(self->velocity, p->speed)};
}

static void explain(ts_context *context, ts_agent *self)
{
    const boids_params *p = context->params;
    ts_draw_query(context, (ts_query){.radius = p->sight}, "sight");
    ts_draw(context, (ts_figure){TS_RING, self->position, p->personal_space, "personal space"});
    ts_draw(context,
            (ts_figure){TS_ARROW, ts_with_length(steering(context), p->sight / 2), 0, "steering"});
}

#define PARAMS boids_params
static const ts_param params[] = {
    {WHOLE(agents), 400, 0, MOST_AGENTS, NULL, "How many boids there are."},
    {REAL(size), 150, 1, 1e6, NULL, "The side of the periodic box."},
    {REAL(sight), 15, 0, 1000, NULL, "How far a boid sees its neighbours.", LIVE(NULL)},
    {REAL(speed), 1, 0, 10, NULL, "How far a boid flies in a tick.", LIVE(NULL)},
    {REAL(cohesion), 0.03, 0, 1, NULL, "The pull towards the neighbours.", LIVE("Steering")},
    {REAL(alignment), 0.05, 0, 1, NULL, "The weight of the neighbours' headings.",
     LIVE("Steering")},
    {REAL(separation), 0.015, 0, 10, NULL,
     "The push away from neighbours within the personal space.", LIVE("Steering")},
    {REAL(personal_space), 1, 0, 100, NULL, "The distance within which neighbours repel.",
     LIVE("Steering")},
};

static const ts_kind kinds[] = {
    {.name = "boid", .glyph = "bird", .colour = "#7cc7ff", .radius = 1}};
static const char *const actions[] = {"flying with the flock"};
static const ts_metric metrics[] = {{TS_ORDER_METRIC}};

const ts_model ts_boids_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "boids",
    .summary = "Birds that flock by cohesion, alignment and separation.",
    .periodic = true,
    .defaults = {.ticks = 100},
    .params_size = sizeof(boids_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TS_ORDER_TALLIES,
    .configure = configure,
    .init = init,
    .stages = {{.decide = fly}},
    .tally = ts_tally_unit_velocities,
    .ignores_tile_tallies = true,
    .measure = ts_measure_order,
    .explain = explain,
};
