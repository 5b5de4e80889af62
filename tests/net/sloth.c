/* A plugin whose set-up and ticks take as long as a test likes, and no CPU time. */
#include <tileswarm/cancel.h>

#include <stdlib.h>
#include <time.h>

typedef struct sloth_params {
    int agents, set_up_naps;
    bool naps, errs;
} sloth_params;

static void nap(void)
{
    nanosleep(&(struct timespec){0, 5000000}, NULL);
}

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    layout->count[0] = (size_t)((const sloth_params *)params)->agents;
    layout->size = 1000;
    layout->max_move = 1;
    return true;
}

static void *prepare(ts_context *context, ts_error *error)
{
    (void)error;
    const sloth_params *p = context->params;
    for (int i = 0; i < p->set_up_naps && !ts_cancelled(context); i++)
        nap();
    return malloc(1);
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    self->velocity = ts_random_direction(context);
    const sloth_params *p = context->params;
    if (p->naps)
        nap();
    if (p->errs)
        self->position.x += 1;
    return (ts_intent){.move = self->velocity};
}

#define AT(key) .name = #key, .offset = offsetof(sloth_params, key)
static const ts_param params[] = {
    {AT(agents), .type = TS_INTEGER, .initial = 30000, .max = 1e6, .help = "How many there are."},
    {AT(set_up_naps), .type = TS_INTEGER, .max = 1e9, .help = "Naps of 5 ms in a set-up."},
    {AT(naps), .type = TS_BOOLEAN, .initial = 1, .live = true, .help = "Each naps in a tick."},
    {AT(errs), .type = TS_BOOLEAN, .help = "Each writes its own position."},
};

static const ts_kind kinds[] = {
    {.name = "sloth", .glyph = "dot", .colour = "#b08860", .radius = 1}};

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "sloth",
    .summary = "Takes its time.",
    .periodic = true,
    .defaults = {.ticks = 10},
    .params_size = sizeof(sloth_params),
    .params = params,
    .param_count = TS_COUNT(params),
    .kinds = kinds,
    .kind_count = TS_COUNT(kinds),
    .configure = configure,
    .prepare = prepare,
    .stages = {{.decide = decide}},
};
