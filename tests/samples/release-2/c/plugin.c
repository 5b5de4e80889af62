/* Hares breed on a lattice of grass. It means little, but calls every function and fills in every
 * hook that model interface 2 added. Each draw is a statement of its own, since C leaves the order
 * of others open. */
#include <tileswarm/areas.h>
#include <tileswarm/cancel.h>
#include <tileswarm/lattice.h>
#include <tileswarm/patches.h>

enum {
    HARE,
    FOX,
    FLY
};
enum {
    GRASS,
    SMELL
};
enum {
    ENERGY,
    CROSSINGS
};
enum {
    GRAZE = 1
};

typedef struct rules {
    int hares;
    double speed;
    int gait;
    const char *motto;
} rules;

typedef struct board {
    double grass;
} board;

static const char *const gaits[] = {"steady", "jumpy", NULL};

static const ts_param params[] = {
    {"hares", offsetof(rules, hares), TS_INTEGER, 40, 0, 1000, NULL, "How many hares."},
    {"speed", offsetof(rules, speed), TS_REAL, 0.5, 0, 3, NULL, "Of the grass's growth.", true},
    {"gait", offsetof(rules, gait), TS_CHOICE, .help = "How hares run.", .choices = gaits},
    {"motto", offsetof(rules, motto), TS_TEXT, .help = "Lends energy.", .text = "run"},
};

static const ts_old_default old_defaults[] = {{"speed", "0.25"}, {0}};
static const ts_condition conditions[] = {{"motto", "gait", 1U << 1}, {0}};

static const ts_kind kinds[] = {
    [HARE] = {"hare", "disc", "#e69f00", 2, true, 'H'},
    [FOX] = {"fox", "arrow", "#cc79a7", 2, false, 'Z'},
    [FLY] = {"fly", "disc", "#009e73", 1},
};

static const ts_field fields[] = {
    [ENERGY] = {"energy", "J", "What it has left.", 0, true},
    [CROSSINGS] = {"crossings", NULL, "Of the map's first line."},
};

static const ts_patch patches[] = {
    [GRASS] = {"grass", "kg", "What hares eat.", "#009e73", 0, 2},
    [SMELL] = {"smell", NULL, "What they leave."},
};

static const ts_metric metrics[] = {
    {"hares", NULL, "Those alive.", "Animals", "hare"},
    {"energy", "J", "Of everyone."},
    {"grass", "kg", "In the whole world."},
    {"areas", NULL, "A digest of the map's areas."},
};

static bool configure(void *values, ts_layout *layout, ts_error *error)
{
    (void)error;
    const rules *p = values;
    layout->count[HARE] = (size_t)p->hares;
    layout->count[FOX] = 6;
    layout->count[FLY] = 30;
    layout->range = 2 * layout->cell;
    layout->max_move = layout->cell;
    layout->patch_reach = 1;
    layout->diffusion[SMELL] = 0.3;
    layout->decay[SMELL] = 0.05;
    return true;
}

static size_t blackboard_size(const ts_context *context)
{
    (void)context;
    return sizeof(board);
}

static void init_patches(ts_context *context)
{
    double *grass = ts_patch_values(context, GRASS);
    int count = context->layout->columns * context->layout->rows;
    for (int i = 0; grass && i < count && !ts_cancelled(context); i++)
        grass[i] = 2 * ts_random(context);
}

static void init(ts_context *context, ts_agent *self)
{
    const rules *p = context->params;
    self->field[ENERGY] = ts_random(context) + p->motto[0] / 100.0;
}

static ts_intent hare(ts_context *context, ts_agent *self)
{
    const rules *p = context->params;
    const board *known = ts_blackboard(context);
    ts_vec step = ts_random_step(context, TS_DIAMOND);
    self->field[ENERGY] += 1e-5 * known->grass - 0.2 * ts_count_around(context, TS_SQUARE, 1, 0);
    ts_patch_add(context, SMELL, self->position, 1);
    const ts_area *line = ts_area_at(context, ts_area_find(context, "fence"));
    if (line)
        self->field[CROSSINGS] += ts_area_crossing(line, self->position, ts_add(self->position, step));

    if (self->field[ENERGY] > 4) {
        self->field[ENERGY] /= 2;
        ts_spawn(context, self, ts_scale(step, -1));
    } else if (self->field[ENERGY] < 0) {
        ts_remove(context);
    } else if (p->gait && ts_random(context) < 0.1) {
        ts_jump(context);
    }
    return (ts_intent){step, ts_patch_claim(context, GRAZE, GRASS, self->position, 0.4)};
}

static ts_intent fox(ts_context *context, ts_agent *self)
{
    ts_agent eaten;
    if (ts_take_agent(context, TS_KIND(HARE), &eaten))
        self->field[ENERGY] += eaten.field[ENERGY];
    self->field[ENERGY] += ts_take_patch(context, SMELL, 0.1);
    self->field[ENERGY] += ts_patch_at(context, GRASS, self->position);
    ts_neighbours near = ts_around(context, TS_DIAMOND, 2, TS_KIND(HARE));
    return near.count > 0 ? (ts_intent){.move = ts_limit(near.at[0].offset, context->layout->cell)}
                          : ts_wander_square(context, self);
}

static void settle(ts_context *context, ts_agent *self, int type, double result)
{
    (void)context;
    self->field[ENERGY] += type * result;
}

static void grow(ts_context *context, const ts_patch_row *row)
{
    const rules *p = context->params;
    for (int i = 0; i < row->count; i++) {
        double shade = row->wall[i - row->stride] + row->old[SMELL][i + 1];
        row->value[GRASS][i] = fmin(2, row->old[GRASS][i] + 0.05 * p->speed / (1 + shade));
    }
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++)
        tallies[0] += agents->field[ENERGY][i] + agents->field[CROSSINGS][i];
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    (void)totals;
    board *known = ts_blackboard_edit(context);
    known->grass = 0.5 * known->grass + ts_patch_sum(context, GRASS);
    const ts_area *burrow = ts_area_at(context, ts_area_find(context, "burrow"));
    ts_vec at;
    if (burrow && ts_area_random_point(context, burrow, &at) && ts_area_contains(burrow, at))
        memory[0] += ts_place(context, HARE, at);
}

static void measure(ts_context *context, const ts_totals *totals, double *values)
{
    values[0] = (double)ts_everyone(context, TS_KIND(HARE)).count;
    values[1] = totals->tally[0];
    values[2] = ts_patch_sum(context, GRASS);
    values[3] = 0;
    for (int i = 0; i < ts_area_count(context); i++) {
        const ts_area *area = ts_area_at(context, i);
        values[3] += area->size + area->role + ts_map_position(context, area->least).y +
                     ts_area_number(area, "depth", 0) + (ts_area_text(area, "depth") != NULL);
    }
}

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "warren",
    .summary = "Hares breed on a lattice of grass",
    .about = "## How it works\n\nIt means little.",
    .length_unit = "m",
    .defaults = {.map = "blocks", .arity = 3, .ticks = 150, .update = TS_SHUFFLED},
    .lattice = true,
    .strict = true,
    .params_size = sizeof(rules),
    .params = params,
    .old_defaults = old_defaults,
    .conditions = conditions,
    .kinds = kinds,
    .fields = fields,
    .patches = patches,
    .metrics = metrics,
    .param_count = TS_COUNT(params),
    .kind_count = TS_COUNT(kinds),
    .field_count = TS_COUNT(fields),
    .old_field_count = CROSSINGS,
    .patch_count = TS_COUNT(patches),
    .metric_count = TS_COUNT(metrics),
    .tally_count = 1,
    .configure = configure,
    .blackboard_size = blackboard_size,
    .init_patches = init_patches,
    .init = init,
    .stages = {{TS_KIND(HARE), hare}, {TS_KIND(FOX), fox}, {TS_KIND(FLY), ts_wander_diamond}},
    .patch_rules = {grow},
    .settle = settle,
    .tally = tally,
    .remember = remember,
    .measure = measure,
};
