/* Wolves eat sheep, and sheep eat grass: the rules of the public benchmark of agent-based
 * frameworks. */
#include <tileswarm/lattice.h>
#include <tileswarm/patches.h>

enum {
    SHEEP,
    WOLF
};
enum {
    ENERGY
};
enum {
    GRASS
};
enum {
    ROAMING,
    EATING
};

typedef struct meadow {
    int size, height, sheep, wolves, regrowth;
    double sheep_gain, wolf_gain, sheep_breeding, wolf_breeding;
} meadow;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const meadow *p = params;
    layout->count[SHEEP] = (size_t)p->sheep;
    layout->count[WOLF] = (size_t)p->wolves;
    layout->size = p->size;
    layout->size_y = p->height;
    layout->max_move = 1;
    layout->pace = 10;
    return true;
}

/* A patch holds the ticks that its grass has grown for, up to `regrowth`, when it is fit to eat. */
static void sow(ts_context *context)
{
    const meadow *p = context->params;
    double *grass = ts_patch_values(context, GRASS);
    for (int i = 0; grass && i < context->layout->columns * context->layout->rows; i++)
        grass[i] = ts_random(context) < 0.5 ? p->regrowth : (int)(ts_random(context) * p->regrowth);
}

static void init(ts_context *context, ts_agent *self)
{
    const meadow *p = context->params;
    double gain = self->kind == SHEEP ? p->sheep_gain : p->wolf_gain;
    self->field[ENERGY] = 1 + (int)(ts_random(context) * 2 * gain);
}

static inline void live(ts_context *context, ts_agent *self, double meal, double least,
                        double breeding)
{
    self->action = meal > 0 ? EATING : ROAMING;
    self->field[ENERGY] += meal - 1;
    if (self->field[ENERGY] < least) {
        ts_remove(context);
    } else if (ts_random(context) < breeding) {
        self->field[ENERGY] /= 2;
        ts_spawn(context, self, (ts_vec){0});
    }
}

static ts_intent graze(ts_context *context, ts_agent *self)
{
    const meadow *p = context->params;
    bool fed = ts_take_patch(context, GRASS, p->regrowth);
    live(context, self, fed * p->sheep_gain, 1, p->sheep_breeding);
    return (ts_intent){0};
}

static ts_intent hunt(ts_context *context, ts_agent *self)
{
    const meadow *p = context->params;
    bool fed = ts_take_agent(context, TS_KIND(SHEEP), NULL);
    live(context, self, fed * p->wolf_gain, 0, p->wolf_breeding);
    return (ts_intent){0};
}

static void grow(ts_context *context, const ts_patch_row *row)
{
    double most = ((const meadow *)context->params)->regrowth;
    double *grass = row->value[GRASS];
    for (int i = 0; i < row->count; i++)
        grass[i] = grass[i] + 1 < most ? grass[i] + 1 : most;
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    metrics[0] = (double)totals->count[SHEEP];
    metrics[1] = (double)totals->count[WOLF];
    const double *grass = ts_patch_values(context, GRASS);
    int cells = context->layout->columns * context->layout->rows;
    int fit = 0;
    for (int i = 0; grass && i < cells; i++)
        fit += grass[i] >= ((const meadow *)context->params)->regrowth;
    metrics[2] = (double)fit / cells;
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    (void)context;
    return totals->count[SHEEP] + totals->count[WOLF] == 0 ? "The animals have died out" : NULL;
}

#define PARAMS meadow
#include "common/params.h"
static const ts_param params[] = {
    {WHOLE(sheep), 1000, 0, MOST_AGENTS, NULL, "How many sheep there are at the start."},
    {WHOLE(wolves), 500, 0, MOST_AGENTS, NULL, "How many wolves there are at the start."},
    {WHOLE(size), 100, 1, 10000, "cells", "The width of the meadow."},
    {WHOLE(height), 0, 0, 10000, "cells", "Its height; 0 makes it square."},
    {WHOLE(regrowth), 10, 1, 1000, "ticks", "How long eaten grass takes to grow back.",
     .live = true},
    {REAL(sheep_breeding), 0.4, 0, 1, NULL, "A sheep's chance of a lamb in each tick.",
     LIVE("Breeding")},
    {REAL(wolf_breeding), 0.2, 0, 1, NULL, "A wolf's chance of a cub in each tick.",
     LIVE("Breeding")},
    {REAL(sheep_gain), 5, 0, 1000, NULL, "The energy in a cell of grass; a step costs 1.",
     LIVE("Food")},
    {REAL(wolf_gain), 13, 0, 1000, NULL, "The energy in a sheep.", LIVE("Food")},
};

static const ts_kind kinds[] = {
    [SHEEP] = {.name = "sheep", .glyph = "disc", .colour = "#7cc7ff", .radius = 0.4},
    [WOLF] = {.name = "wolf", .glyph = "disc", .colour = "#ff7043", .radius = 0.45},
};
static const ts_field fields[] = {{"energy", .help = "Each step costs 1, and a child takes half."}};
static const char *const actions[] = {[ROAMING] = "roaming", [EATING] = "eating"};
static const ts_patch patches[] = {
    {"grass", "ticks", "How long the grass has grown since it was eaten.", .colour = "#3f9b4f"}};
static const ts_metric metrics[] = {
    {"sheep", .help = "Sheep alive.", .chart = "Animals", .kind = "sheep"},
    {"wolves", .help = "Wolves alive.", .chart = "Animals", .kind = "wolf"},
    {"grass", .help = "The share of cells whose grass is fit to eat."},
};

const ts_model ts_wolf_sheep_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "wolf-sheep",
    .summary = "Wolves eat sheep, sheep eat grass, and their numbers rise and fall.",
    .lattice = true,
    .strict = true,
    .defaults = {.ticks = 100, .update = TS_SHUFFLED},
    .params_size = sizeof(meadow),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(patches, patch_count, patches),
    LIST(metrics, metric_count, metrics),
    .configure = configure,
    .init_patches = sow,
    .init = init,
    /* Where an animal steps depends on nobody else, so all can step first. The rest happens within
     * one cell, and so is the same on any number of tiles. */
    .stages = {{.decide = ts_wander_square}, {TS_KIND(SHEEP), graze}, {TS_KIND(WOLF), hunt}},
    .patch_rules = {grow},
    .measure = measure,
    .outcome = outcome,
};
