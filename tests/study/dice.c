/* A plugin whose results are known: a noisy hill with its top at x = 0.3, y = -2 and n = 7. */
#include <stdio.h>
#include <stdlib.h>
#include <tileswarm/model.h>

/* For tests that build another version of it. */
#ifndef SUMMIT
#define SUMMIT 10
#endif
#ifndef DIGEST
#define DIGEST NULL
#endif

typedef struct dice_params {
    double x, y, noise, faults;
    int n, lifetime, colour;
    bool loaded;
    const char *note;
} dice_params;

enum {
    NORMAL,
    UNIFORM,
};

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    const dice_params *p = params;
    *layout = (ts_layout){.count = {1}, .size = 1, .range = 1, .max_move = 1, .tick_seconds = 0.1};
    return !(p->loaded && p->n == 13) || ts_refuse(error, "n", "loaded dice never show 13");
}

static bool populate(ts_context *context, ts_error *error)
{
    const dice_params *p = context->params;
    ts_scatter(context, 0, 1);
    /* A byte for each run, so that a test can count them. */
    const char *path = getenv("DICE_COUNTER");
    FILE *counter = path ? fopen(path, "a") : NULL;
    if (counter && (fputc('.', counter) == EOF || fclose(counter) != 0))
        abort();
    return ts_random(context) >= p->faults || ts_fail(error, TS_FAILED, "lost, \"for good\"");
}

static void init(ts_context *context, ts_agent *self)
{
    self->field[NORMAL] = ts_random_normal(context);
    self->field[UNIFORM] = ts_random(context);
}

static ts_intent rest(ts_context *context, ts_agent *self)
{
    (void)context;
    return (ts_intent){.move = self->velocity};
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    (void)totals;
    const dice_params *p = context->params;
    ts_agents die = ts_everyone(context, 0);
    ts_vec from_top = {p->x - 0.3, (p->y + 2) / 10, (p->n - 7) / 10.0};
    double noise = p->noise * die.field[NORMAL][0];
    metrics[0] = SUMMIT - 10 * ts_dot(from_top, from_top) + noise;
    metrics[1] = noise;
    metrics[2] = die.field[UNIFORM][0] < p->x ? p->x : NAN;
    metrics[3] = (double)context->tick;
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    (void)totals;
    const dice_params *p = context->params;
    return context->tick >= (uint64_t)p->lifetime ? "Over, at last" : NULL;
}

#define MEMBER(name) #name, offsetof(dice_params, name)

static const char *const colours[] = {"red", "green", "blue", NULL};

static const ts_param params[] = {
    {MEMBER(x), TS_REAL, 0.5, -10, 10, "m", .help = "Across the hill."},
    {MEMBER(y), TS_REAL, 0, -1e6, 1e6, .help = "Along it."},
    {MEMBER(n), TS_INTEGER, 7, 0, 1e9, .help = "A whole number."},
    {MEMBER(noise), TS_REAL, 1, 0, 100, .help = "The deviation of the height."},
    {MEMBER(faults), TS_REAL, 0, 0, 1, .help = "The chance that a run fails."},
    {MEMBER(lifetime), TS_INTEGER, 1e9, 0, 1e9, .help = "The tick of the outcome."},
    {MEMBER(colour), TS_CHOICE, .help = "Does nothing.", .choices = colours},
    {MEMBER(loaded), TS_BOOLEAN, .help = "Rules out n = 13."},
    {MEMBER(note), TS_TEXT, .help = "Does nothing.", .text = ""},
};

static const ts_kind kinds[] = {{"die", "disc", "#ffffff", .radius = 0.1}};

static const ts_field fields[] = {{.name = "normal"}, {.name = "uniform"}};

static const ts_metric metrics[] = {
    {"height", "m", .help = "Of the hill, with the noise."},
    {"noise", .help = "Shares its name with a parameter."},
    {"lucky", .help = "x, with a chance of x; otherwise no value."},
    {"age", .help = "The tick."},
};

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "dice",
    .summary = "A noisy hill.",
    .defaults = {.arity = 1, .ticks = 4},
    .params_size = sizeof(dice_params),
    .params = params,
    .kinds = kinds,
    .fields = fields,
    .metrics = metrics,
    .param_count = TS_COUNT(params),
    .kind_count = TS_COUNT(kinds),
    .field_count = TS_COUNT(fields),
    .metric_count = TS_COUNT(metrics),
    .configure = configure,
    .populate = populate,
    .init = init,
    .stages = {{.decide = rest}},
    .measure = measure,
    .outcome = outcome,
    .digest = DIGEST,
};
