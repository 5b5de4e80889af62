/* Sayama's swarm chemistry: types of particle that differ only in the numbers of one flocking rule,
 * and cannot tell each other apart, build membranes, rotors and oscillators. */
#include "models/common/order_parameter.h"
#include "models/common/params.h"
#include "models/common/steering.h"
#include "models/common/torus.h"
#include "recipe.h"

/* The most that chance adds to the velocity along each axis. */
#define KICK 5.0
#define DRIFT 0.5

/* The room that each particle has at the start. */
#define AREA_EACH 300.0

enum {
    TYPE,
    FIELD_COUNT
};

enum {
    DRIFTING,
    SWARMING,
    KICKED,
    ACTION_COUNT
};

typedef struct chemistry_params {
    const char *recipe;
    int agents;
    double size;

    chemistry_recipe read; /* derived */
} chemistry_params;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    chemistry_params *p = params;
    if (!chemistry_read_recipe(p->recipe, &p->read, error))
        return false;
    layout->count[0] = p->agents > 0 ? (size_t)p->agents : (size_t)p->read.total;
    layout->size = p->size;
    layout->range = layout->max_move = 0;
    for (int i = 0; i < p->read.type_count; i++) {
        const chemistry_type *type = &p->read.types[i];
        layout->range = fmax(layout->range, type->sight);
        layout->max_move = fmax(layout->max_move, fmax(type->top_speed, type->normal_speed));
    }
    layout->pace = 30;
    return true;
}

/* All types start mixed in one disc, or all over a box that is too small for it. */
static bool populate(ts_context *context, ts_error *error)
{
    size_t count = context->layout->count[0];
    double radius = sqrt((double)count * AREA_EACH / TS_PI);
    if (2 * radius > context->layout->size) {
        ts_scatter(context, 0, count);
        return true;
    }
    for (size_t i = 0; i < count; i++)
        if (!ts_place_about_middle(context, 0, ts_scale(ts_random_in_ball(context, 2), radius)))
            return ts_fail(error, TS_FAILED, "could not place particle %zu", i);
    return true;
}

/* The type that lies at `share`, from 0 to 1, of the way through the recipe's particles. */
static int type_at(const chemistry_recipe *recipe, double share)
{
    int type = 0;
    double rank = share * recipe->total;
    while (type < recipe->type_count - 1 && rank >= recipe->types[type].count)
        rank -= recipe->types[type++].count;
    return type;
}

static ts_vec random_push(ts_context *context, double most)
{
    double x = 2 * ts_random(context) - 1;
    double y = 2 * ts_random(context) - 1;
    return (ts_vec){most * x, most * y, 0};
}

/* The first particles keep the recipe's proportions exactly. One added later draws its type. */
static void init(ts_context *context, ts_agent *self)
{
    const chemistry_params *p = context->params;
    double share = (self->id + 0.5) / (double)context->layout->count[0];
    self->field[TYPE] = type_at(&p->read, share < 1 ? share : ts_random(context));
    self->velocity = random_push(context, KICK);
}

/* If the recipe loses lines during a run, their particles follow the last one. */
static const chemistry_type *type_of(const ts_context *context, const ts_agent *self)
{
    const chemistry_params *p = context->params;
    double type = self->field[TYPE];
    return &p->read
                .types[type >= 0 && type < p->read.type_count ? (int)type : p->read.type_count - 1];
}

static ts_vec steering(const chemistry_type *type, ts_vec velocity, ts_neighbours near)
{
    ts_sums flock = {.count = near.count};
    ts_vec away = {0};
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        flock.offset = ts_add(flock.offset, other->offset);
        flock.velocity = ts_add(flock.velocity, other->velocity);
        double square = ts_dot(other->offset, other->offset);
        if (square > 1e-18) /* any closer, there is no telling which way is away */
            away = ts_add_scaled(away, other->offset, -1 / square);
    }
    ts_vec together = ts_steer_with_flock(velocity, &flock, type->cohesion, type->alignment);
    return ts_add_scaled(together, away, type->separation);
}

static ts_vec acceleration(ts_context *context, ts_agent *self)
{
    const chemistry_type *type = type_of(context, self);
    ts_neighbours near = ts_near(context, (ts_query){.radius = type->sight});
    if (near.count == 0) {
        self->action = DRIFTING;
        return random_push(context, DRIFT);
    }
    ts_vec change = steering(type, self->velocity, near);
    self->action = ts_random(context) < type->whim ? KICKED : SWARMING;
    return self->action == KICKED ? ts_add(change, random_push(context, KICK)) : change;
}

static ts_intent swarm(ts_context *context, ts_agent *self)
{
    const chemistry_type *type = type_of(context, self);
    ts_vec wanted = ts_add(self->velocity, acceleration(context, self));
    double speed = fmin(ts_length(wanted), type->top_speed);
    speed += type->pace_keeping * (type->normal_speed - speed);
    self->velocity = ts_with_length(wanted, speed);
    return (ts_intent){.move = self->velocity};
}

static void explain(ts_context *context, ts_agent *self)
{
    double sight = type_of(context, self)->sight;
    ts_draw_query(context, (ts_query){.radius = sight}, "sight");
    ts_vec change = ts_with_length(acceleration(context, self), sight / 2);
    ts_draw(context, (ts_figure){TS_ARROW, change, 0, "acceleration"});
}

#define PARAMS chemistry_params
static const ts_param params[] = {
    {NAMED(recipe, recipe, TS_TEXT), .live = true,
     .text = "80 * (203, 3.2, 15, 0.52, 0.86, 77, 0.06, 0.82) # membrane\n"
             "15 * (201, 3.9, 5, 0.41, 0.81, 45, 0.07, 0.05) # plasma\n"
             "120 * (126, 10.8, 6, 0.92, 0.38, 57, 0.19, 0.89) # nucleus",
     .help = "A line for each type: count * (sight, normal speed, top speed, cohesion, alignment, "
             "separation, chance of a kick, pace keeping). New counts need a new setup."},
    {WHOLE(agents), 0, 0, TS_MAX_AGENTS, NULL,
     "How many particles there are, in the recipe's proportions; 0 for its own counts."},
    {REAL(size), 700, 1, 1e6, NULL, "The side of the periodic box."},
};

static const ts_kind kinds[] = {
    {.name = "particle", .glyph = "disc", .colour = "#c9a6ff", .radius = 3}};
static const ts_field fields[FIELD_COUNT] = {
    [TYPE] = {.name = "type", .role = TS_GROUP, .help = "Its line of the recipe, counted from 0."}};
static const char *const actions[ACTION_COUNT] = {
    [DRIFTING] = "drifting alone", [SWARMING] = "swarming", [KICKED] = "swerving at random"};
static const ts_metric metrics[] = {{TS_ORDER_METRIC}};

const ts_model ts_chemistry_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "chemistry",
    .summary = "Swarm chemistry: mixtures of flocking particles that build living shapes.",
    .periodic = true,
    .defaults = {.ticks = 1000},
    .params_size = sizeof(chemistry_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TS_ORDER_TALLIES,
    .configure = configure,
    .populate = populate,
    .init = init,
    .stages = {{.decide = swarm}},
    .tally = ts_tally_headings,
    .ignores_tile_tallies = true,
    .measure = ts_measure_order,
    .explain = explain,
};
