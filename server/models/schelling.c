/* Schelling's segregation, with the rules of the public benchmark of agent-based frameworks. */
#include <tileswarm/lattice.h>

enum {
    NEW,
    HAPPY,
    MOVING
};

typedef struct town {
    int agents, size, height, radius, needs;
} town;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const town *p = params;
    layout->count[0] = (size_t)(p->agents - p->agents / 2);
    layout->count[1] = (size_t)(p->agents / 2);
    layout->size = p->size;
    layout->size_y = p->height;
    layout->range = p->radius;
    layout->max_move = 0;
    layout->pace = 3;
    return true;
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    const town *p = context->params;
    bool happy = ts_count_around(context, TS_SQUARE, p->radius, TS_KIND(self->kind)) >= p->needs;
    self->action = happy ? HAPPY : MOVING;
    if (!happy)
        ts_jump(context);
    return (ts_intent){0};
}

static void explain(ts_context *context, ts_agent *self)
{
    const town *p = context->params;
    ts_neighbours alike = ts_around(context, TS_SQUARE, p->radius, TS_KIND(self->kind));
    for (int i = 0; i < alike.count; i++)
        ts_draw(context, (ts_figure){TS_SEEN, .at = ts_add(self->position, alike.at[i].offset)});
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    int happy = 0;
    for (size_t i = 0; i < agents->count; i++)
        happy += agents->action[i] == HAPPY;
    tallies[0] = happy;
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    metrics[0] = context->tick > 0 ? totals->tally[0] : NAN;
}

#define PARAMS town
#include "common/params.h"
static const ts_param params[] = {
    {WHOLE(agents), 8000, 0, MOST_AGENTS, NULL,
     "How many households there are, half in each group."},
    {WHOLE(needs), 8, 0, 440, NULL, "The neighbours of its own group that make a household happy.",
     .live = true},
    {WHOLE(radius), 2, 1, 10, "cells", "How far the neighbourhood reaches: 8 cells at 1, 24 at 2.",
     .live = true},
    {WHOLE(size), 100, 1, 10000, "cells", "The width of the town."},
    {WHOLE(height), 0, 0, 10000, "cells", "Its height; 0 makes it square."},
};

static const ts_kind kinds[] = {
    {.name = "blue", .glyph = "disc", .colour = "#56b4e9", .radius = 0.48, .solid = true},
    {.name = "orange", .glyph = "disc", .colour = "#e69f00", .radius = 0.48, .solid = true},
};
static const char *const actions[] = {
    [NEW] = "new in town", [HAPPY] = "happy", [MOVING] = "just moved"};
static const ts_metric metrics[] = {
    {"happy",
     .help = "Households that had enough of their own group around them at their last turn."}};

const ts_model ts_schelling_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "schelling",
    .summary = "A mild wish for neighbours like oneself splits a town in two.",
    .lattice = true,
    .strict = true,
    .defaults = {.ticks = 20, .update = TS_SHUFFLED},
    .params_size = sizeof(town),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = 1,
    .configure = configure,
    .stages = {{.decide = decide}},
    .tally = tally,
    .ignores_tile_tallies = true,
    .measure = measure,
    .explain = explain,
};
