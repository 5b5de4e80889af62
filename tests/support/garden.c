/* See garden.h. Built with -DGARDEN_LATTICE=... and -DGARDEN_SHAPE=... it is a plugin. */
#include "garden.h"

#include <tileswarm/lattice.h>
#include <tileswarm/patches.h>

enum {
    SNAIL,
    BEE
}; /* snails are solid */
enum {
    CARRIED,
    MOOD
};
enum {
    WATER,
    REMOVED,
    WEEDS
};
enum {
    SIP = 1,
    STING
};

typedef struct garden {
    int snails, bees, width, height, reach;
    double diffusion;
} garden;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const garden *p = params;
    double unit = layout->cell > 0 ? layout->cell : 1;
    layout->count[SNAIL] = (size_t)p->snails;
    layout->count[BEE] = (size_t)p->bees;
    layout->size = p->width;
    layout->size_y = p->height;
    layout->range = layout->max_move = 2 * unit;
    layout->spot = unit;
    layout->patch_reach = p->reach;
    layout->diffusion[WATER] = p->diffusion;
    layout->decay[WEEDS] = 0.1;
    return true;
}

static void water(ts_context *context)
{
    double *values = ts_patch_values(context, WATER);
    for (int i = 0; values && i < context->layout->columns * context->layout->rows; i++)
        values[i] = 4 * ts_random(context);
}

static void leave(ts_context *context, ts_agent *self)
{
    ts_patch_add(context, WATER, self->position, self->field[CARRIED]);
    ts_patch_add(context, REMOVED, self->position, 1);
    ts_remove(context);
}

static void breed(ts_context *context, const ts_agent *parent, int kind, ts_vec offset)
{
    ts_agent child = *parent;
    child.kind = kind;
    child.field[CARRIED] = 0;
    ts_spawn(context, &child, offset);
}

static ts_intent potter(ts_context *context, ts_agent *self)
{
    const ts_layout *layout = context->layout;
    ts_intent intent = {
        .move = ts_scale(ts_random_direction(context), 2.2 * layout->patch * ts_random(context))};
    ts_vec near = ts_add_scaled(self->position, ts_random_direction(context),
                                0.99 * layout->patch_reach * layout->patch);
    ts_neighbours others = ts_near(context, (ts_query){.radius = layout->range});
    self->field[MOOD] = ts_patch_at(context, WEEDS, near) + others.count;
    for (int i = 0; i < others.count; i++)
        self->field[MOOD] += ts_field_of(context, &others.at[i], MOOD) / 100;
    ts_patch_add(context, WEEDS, near, ts_random(context));

    double chance = ts_random(context);
    if (chance < 0.02 * others.count)
        leave(context, self);
    else if (chance < 0.3)
        breed(context, self, chance < 0.2 ? SNAIL : BEE, ts_scale(intent.move, -1));
    else if (chance < 0.6)
        intent.claim = ts_patch_claim(context, SIP, WATER, near, 0.5);
    else if (chance < 0.7 && others.count > 0)
        intent.claim = (ts_claim){STING, .slot = others.at[0].slot};
    return intent;
}

static ts_intent hop(ts_context *context, ts_agent *self)
{
    ts_agent prey;
    double chance = ts_random(context);
    self->field[MOOD] += ts_count_around(context, TS_SQUARE, 2, TS_KIND(SNAIL));
    if (chance < 0.2) {
        ts_jump(context);
    } else if (chance < 0.4 && ts_take_agent(context, 0, &prey)) {
        self->field[CARRIED] += prey.field[CARRIED];
        ts_patch_add(context, REMOVED, self->position, 1);
    } else if (chance < 0.6 && ts_take_patch(context, WATER, 1)) {
        self->field[CARRIED] += 1;
    }
    return (ts_intent){.move = ts_random_step(context, chance < 0.8 ? TS_SQUARE : TS_DIAMOND)};
}

/* Nobody is removed here: one who had just won some water would lose it. */
static double stung(ts_context *context, ts_agent *target, ts_claim claim)
{
    (void)claim;
    if (ts_random(context) < 0.2)
        breed(context, target, BEE, (ts_vec){0});
    return target->field[MOOD];
}

static void settle(ts_context *context, ts_agent *self, int type, double result)
{
    self->field[type == SIP ? CARRIED : MOOD] += result;
    if (ts_random(context) < 0.05)
        breed(context, self, BEE, (ts_vec){0});
}

static void creep(ts_context *context, const ts_patch_row *row)
{
    int reach = context->layout->patch_reach;
    const double *weeds = row->old[WEEDS];
    for (int i = 0; i < row->count; i++)
        row->value[WEEDS][i] = (weeds[i - reach] + weeds[i + reach * row->stride + reach]) / 2 +
                               ts_random(context) / 10;
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++) {
        tallies[0] += agents->field[CARRIED][i];
        tallies[1] += agents->id[i];
    }
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const ts_layout *layout = context->layout;
    memory[0] = totals->tally[1] + ts_patch_sum(context, WEEDS);
    ts_vec place = {ts_random(context) * layout->width, 0, 0};
    place.y = ts_random(context) * layout->height;
    ts_place(context, (int)(context->tick % 2), place);
    double *weeds = context->tick % 3 == 0 ? ts_patch_values(context, WEEDS) : NULL;
    if (weeds)
        weeds[layout->columns * layout->rows - 1] += ts_patch_at(context, WATER, place);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    metrics[0] = ts_patch_sum(context, WATER) + totals->tally[0];
    metrics[1] = ts_patch_sum(context, REMOVED);
}

static void explain(ts_context *context, ts_agent *self)
{
    potter(context, self);
    ts_draw_query(context, (ts_query){.radius = context->layout->range}, "sight");
}

#define AT(key) .name = #key, .offset = offsetof(garden, key)
static const ts_param params[] = {
    {AT(snails), .type = TS_INTEGER, .initial = 60, .max = 1e6},
    {AT(bees), .type = TS_INTEGER, .initial = 60, .max = 1e6},
    {AT(width), .type = TS_INTEGER, .initial = 23, .min = 1, .max = 1e6},
    {AT(height), .type = TS_INTEGER, .initial = 13, .max = 1e6},
    {AT(reach), .type = TS_INTEGER, .initial = 2, .max = 100, .live = true},
    {AT(diffusion), .initial = 0.3, .max = 1, .live = true},
};
static const ts_kind kinds[] = {{.name = "snail", .solid = true}, {.name = "bee"}};
static const ts_field fields[] = {{.name = "carried"}, {.name = "mood", .shared = true}};
static const ts_patch patches[] = {{.name = "water"}, {.name = "removed"}, {.name = "weeds"}};
static const ts_metric metrics[] = {{.name = "water"}, {.name = "removed"}};

#define GARDEN(is_lattice, shape)                                                                  \
    {                                                                                              \
        .interface = TS_MODEL_INTERFACE, .name = "garden", .lattice = (is_lattice),                \
        .strict = true, .periodic = (shape) == GARDEN_TORUS,                                       \
        .defaults.map = (shape) == GARDEN_MAP ? "blocks" : NULL, .params_size = sizeof(garden),    \
        .params = params, .param_count = TS_COUNT(params), .kinds = kinds,                         \
        .kind_count = TS_COUNT(kinds), .fields = fields, .field_count = TS_COUNT(fields),          \
        .patches = patches, .patch_count = TS_COUNT(patches), .metrics = metrics,                  \
        .metric_count = TS_COUNT(metrics), .tally_count = 2, .configure = configure,               \
        .init_patches = water,                                                                     \
        .stages = {{.decide = potter}, {.decide = (is_lattice) ? hop : NULL}}, .rule = stung,      \
        .settle = settle, .patch_rules = {creep}, .tally = tally, .remember = remember,            \
        .measure = measure, .explain = explain                                                     \
    }

ts_model garden_model(bool lattice, garden_shape shape)
{
    return (ts_model)GARDEN(lattice, shape);
}

#ifdef GARDEN_LATTICE
const ts_model ts_plugin_model = GARDEN(GARDEN_LATTICE, GARDEN_SHAPE);
#endif
