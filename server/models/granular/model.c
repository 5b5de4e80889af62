/* The model's table, its start and its measures. */
#include "granular.h"
#include "models/common/numbers.h"
#include "models/common/params.h"

#include <stdlib.h>

enum {
    SUM_NEIGHBOURS,
    SUM_UNLIKE,
    SUM_SQUARE_SPEED, /* one for each kind */
    SUM_FLOOR_HITS = SUM_SQUARE_SPEED + KIND_COUNT,
    SUM_LID_HITS,
    TALLY_COUNT
};

/* The world's memory. */
enum {
    FLOOR_HITS_SO_FAR,
    LID_HITS_SO_FAR,
    FLOOR_HITS_LAST_PERIOD,
    LID_HITS_LAST_PERIOD
};

enum {
    UNLIKE_NEIGHBOURS,
    LIGHT_ENERGY,
    HEAVY_ENERGY,
    FLOOR_RATE,
    LID_RATE,
    PERIODS,
    METRIC_COUNT
};

/* Grains start on a square lattice with this many to a side. */
static int lattice_side(const granular_params *p)
{
    return (int)ceil(sqrt((double)p->light + p->heavy));
}

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    granular_params *p = params;
    if (lattice_side(p) > p->size)
        return ts_refuse(error, "size", "%d grains need a size of at least %d, not %g",
                         p->light + p->heavy, lattice_side(p), p->size);
    /* The walls' stroke sets the grains' speed, and so how far they overlap within a tick. */
    double fewest = ceil(2 * TS_PI * p->amplitude / 0.005);
    if (p->ticks_a_period < fewest)
        return ts_refuse(error, "ticks_a_period",
                         "at an amplitude of %g, ticks_a_period must be at least %g, not %d",
                         p->amplitude, fewest, p->ticks_a_period);
    p->time_step = 2 * TS_PI / (p->frequency * p->ticks_a_period);
    layout->count[LIGHT] = (size_t)p->light;
    layout->count[HEAVY] = (size_t)p->heavy;
    layout->size = p->size;
    layout->range = NEIGHBOURLY;
    layout->max_move = 0.5;
    layout->pace = 20.0 * p->ticks_a_period;
    return true;
}

/* The floor at each tick of a period. */
static void *prepare(ts_context *context, ts_error *error)
{
    const granular_params *p = context->params;
    granular_floor *floors = malloc((size_t)p->ticks_a_period * sizeof *floors);
    if (!floors)
        ts_fail(error, TS_FAILED, "out of memory");
    for (int tick = 0; floors && tick < p->ticks_a_period; tick++) {
        ts_vec turn = ts_heading(2 * TS_PI * tick / p->ticks_a_period);
        floors[tick] =
            (granular_floor){p->amplitude * turn.y, p->amplitude * p->frequency * turn.x};
    }
    return floors;
}

/* The two kinds, and the gaps, are dealt over the lattice at random. */
static bool populate(ts_context *context, ts_error *error)
{
    const granular_params *p = context->params;
    int side = lattice_side(p);
    int left[KIND_COUNT] = {p->light, p->heavy};
    for (int site = 0; site < side * side; site++) {
        double lot = ts_random(context) * (side * side - site);
        if (lot >= left[LIGHT] + left[HEAVY])
            continue;
        int kind = lot < left[LIGHT] ? LIGHT : HEAVY;
        int row = site / side;
        left[kind]--;
        if (!ts_place(context, kind,
                      ts_scale((ts_vec){site % side + 0.5, row + 0.5, 0}, p->size / side)))
            return ts_fail(error, TS_FAILED, "could not place a grain");
    }
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    const granular_params *p = context->params;
    self->velocity = ts_scale(ts_random_direction(context), p->start_speed);
    self->field[HEIGHT] = 0.5 + (p->height - 1) * ts_random(context);
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    double sums[TALLY_COUNT] = {0};
    for (size_t i = 0; i < agents->count; i++) {
        sums[SUM_NEIGHBOURS] += agents->field[NEIGHBOURS][i];
        sums[SUM_UNLIKE] += agents->field[UNLIKE][i];
        sums[SUM_FLOOR_HITS] += agents->field[FLOOR_HITS][i];
        sums[SUM_LID_HITS] += agents->field[LID_HITS][i];
        sums[SUM_SQUARE_SPEED + agents->kind[i]] +=
            agents->vx[i] * agents->vx[i] + agents->vy[i] * agents->vy[i];
    }
    for (int i = 0; i < TALLY_COUNT; i++)
        tallies[i] += sums[i];
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const granular_params *p = context->params;
    if (context->tick % (uint64_t)p->ticks_a_period != 0)
        return;
    for (int wall = 0; wall < 2; wall++) {
        double hits = totals->tally[SUM_FLOOR_HITS + wall];
        memory[FLOOR_HITS_LAST_PERIOD + wall] = hits - memory[FLOOR_HITS_SO_FAR + wall];
        memory[FLOOR_HITS_SO_FAR + wall] = hits;
    }
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    const granular_params *p = context->params;
    double grains = (double)(totals->count[LIGHT] + totals->count[HEAVY]);
    metrics[PERIODS] = (double)context->tick / p->ticks_a_period;
    metrics[UNLIKE_NEIGHBOURS] = ratio(totals->tally[SUM_UNLIKE], totals->tally[SUM_NEIGHBOURS]);
    for (int kind = 0; kind < KIND_COUNT; kind++)
        metrics[LIGHT_ENERGY + kind] =
            ratio(granular_mass(p, kind) / 2 * totals->tally[SUM_SQUARE_SPEED + kind],
                  (double)totals->count[kind]);
    for (int wall = 0; wall < 2; wall++)
        metrics[FLOOR_RATE + wall] = ratio(context->memory[FLOOR_HITS_LAST_PERIOD + wall],
                                           metrics[PERIODS] >= 1 ? grains : 0);
}

/* Once every grain bounces in step with the box, friction takes the last sideways motion. */
static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    double sideways =
        totals->tally[SUM_SQUARE_SPEED + LIGHT] + totals->tally[SUM_SQUARE_SPEED + HEAVY];
    return context->tick > 0 && sideways > 0 && sideways < 1e-30
               ? "The grains only bounce on the spot"
               : NULL;
}

#define PARAMS granular_params
static const ts_param params[] = {
    {WHOLE(light), 1000, 0, 5000000, NULL, "How many light grains there are."},
    {WHOLE(heavy), 500, 0, 5000000, NULL, "How many heavy grains there are."},
    {REAL(mass_ratio), 10, 0.01, 1000, NULL, "A heavy grain's mass over a light one's.",
     LIVE(NULL)},
    {REAL(size), 42, 4, 10000, NULL, "The side of the box, which wraps, in grain diameters."},

    {REAL(restitution), 0.8, 0.3, 1, NULL, "The share of the closing speed that a bounce returns.",
     LIVE("Grains")},
    {REAL(friction), 0.03, 0, 2, NULL, "The greatest sideways impulse over the head-on one.",
     LIVE("Grains")},
    {REAL(start_speed), 1, 0, 5, NULL, "The grains' sideways speed at the start.",
     .group = "Grains"},

    {REAL(height), 1.82, 1.05, 1.95, NULL, "From the floor to the lid, in grain diameters.",
     .group = "Box"},
    {REAL(amplitude), 0.15, 0, 2, NULL, "How far the box rises and falls.", .group = "Box"},
    {REAL(frequency), 7, 2, 100, NULL, "The angular frequency, in units of √(gravity / diameter).",
     .group = "Box"},
    {WHOLE(ticks_a_period), 200, 200, 100000, NULL, "Ticks to one shake.", .group = "Box"},
};

static const ts_kind kinds[KIND_COUNT] = {
    [LIGHT] = {.name = "light", .glyph = "disc", .colour = "#ff7a6b", .radius = 0.5},
    [HEAVY] = {.name = "heavy", .glyph = "disc", .colour = "#5aa2ff", .radius = 0.5},
};

static const ts_field fields[FIELD_COUNT] = {
    [HEIGHT] = {"height", NULL, "Of its centre, above the floor at rest.", .shared = true},
    [RISE] = {"rise", NULL, "Its speed upwards.", .shared = true},
    [SPIN_X] = {"spin_x", NULL, "Its angular velocity about x.", .shared = true},
    [SPIN_Y] = {"spin_y", NULL, "Its angular velocity about y.", .shared = true},
    [SPIN_Z] = {"spin_z", NULL, "Its angular velocity about the vertical.", .shared = true},
    [PARTNER] = {"partner", NULL, "1 more than the id of the grain that it is about to hit.",
                 .shared = true, .role = TS_HIDDEN},
    [FLOOR_HITS] = {"floor_hits", NULL, .help = "How often it has hit the floor."},
    [LID_HITS] = {"lid_hits", NULL, .help = "How often it has hit the lid."},
    [NEIGHBOURS] = {"neighbours", NULL,
                    .help = "Grains within 1.5 diameters, when this shake began."},
    [UNLIKE] = {"unlike", NULL, .help = "How many of those are of the other kind."},
};

static const char *const actions[] = {"bouncing"};

static const ts_metric metrics[METRIC_COUNT] = {
    [UNLIKE_NEIGHBOURS] = {"unlike_neighbours", NULL,
                           .help =
                               "The share of neighbouring pairs that are one light and one heavy."},
    [LIGHT_ENERGY] = {"light_energy", NULL, "A light grain's mean energy of sideways motion.",
                      "Sideways energy", "light"},
    [HEAVY_ENERGY] = {"heavy_energy", NULL, "A heavy grain's mean energy of sideways motion.",
                      "Sideways energy", "heavy"},
    [FLOOR_RATE] = {"floor_hits", NULL, "A grain's mean hits on the floor in the last whole shake.",
                    .chart = "Hits a shake"},
    [LID_RATE] = {"lid_hits", NULL, "The same on the lid.", .chart = "Hits a shake"},
    [PERIODS] = {"shakes", NULL, .help = "Periods of the shaking so far."},
};

const ts_model ts_granular_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "granular",
    .summary = "Light and heavy grains that sort themselves in a shallow, shaken box.",
    .periodic = true,
    .defaults = {.ticks = 60000},
    .strict = true,
    .params_size = sizeof(granular_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TALLY_COUNT,
    .configure = configure,
    .prepare = prepare,
    .populate = populate,
    .init = init,
    .stages = {{.decide = granular_move}},
    .tally = tally,
    .ignores_tile_tallies = true,
    .remember = remember,
    .measure = measure,
    .outcome = outcome,
};
