/* Foxes hunt hares in a maze. It means little, but calls every function and fills in every hook of
 * model interface 1. Each draw is a statement of its own, since C leaves the order of others open.
 */
#include <stdlib.h>
#include <tileswarm/model.h>

enum {
    HARE,
    FOX,
    GRASS
};
enum {
    ENERGY,
    GIRTH,
    CLAN
};
enum {
    BITE = 1,
    GRAZE
};

typedef struct rules {
    int hares;
    double speed;
    bool routing;
    int gait;
    const char *motto;
    double sight;
} rules;

typedef struct ground {
    double walls, marks;
} ground;

static const char *const gaits[] = {"steady", "jumpy", NULL};
static const char *const clans[] = {"north", "south", NULL};
static const char *const actions[] = {"roaming", "feeding"};

static const ts_param params[] = {
    {"hares", offsetof(rules, hares), TS_INTEGER, 60, 0, 1000, NULL, "How many hares."},
    {"speed", offsetof(rules, speed), TS_REAL, 1.5, 0, 3, "m/tick", "Of a hare.", true},
    {"routing", offsetof(rules, routing), TS_BOOLEAN, 1, .help = "Foxes plan.", .group = "Foxes"},
    {"gait", offsetof(rules, gait), TS_CHOICE, .help = "How hares run.", .choices = gaits},
    {"motto", offsetof(rules, motto), TS_TEXT, .help = "Lends energy.", .text = "run"},
};

static const ts_kind kinds[] = {
    [HARE] = {"hare", "disc", "#e69f00", 0.5, true, 'H'},
    [FOX] = {"fox", "arrow", "#cc79a7", 0.8, true, 'Z'},
    [GRASS] = {"grass", "disc", "#009e73", 0.4, false, 'F'},
};

static const ts_field fields[] = {
    [ENERGY] = {"energy", "J", "What it has left.", 0, true},
    [GIRTH] = {"girth", "m", "Its size.", TS_KIND(FOX), false, TS_RADIUS},
    [CLAN] = {"clan", NULL, "Its clan.", TS_KIND(HARE), true, TS_GROUP, clans},
};

static const ts_metric metrics[] = {
    {"hares", NULL, "Those alive.", "Animals", "hare"},
    {"energy", "J", "Of everyone."},
    {"middle", "m", "A hare's mean x."},
    {"memory", "J", "The energy, smoothed."},
};

static const ts_landmark landmarks[] = {{"burrow", "#ffffff", 'E'}};

static bool configure(void *values, ts_layout *layout, ts_error *error)
{
    rules *p = values;
    if (p->hares == 13)
        return ts_refuse(error, "hares", "hares must not be %d", p->hares);
    p->sight = 4 * layout->cell;
    layout->count[HARE] = (size_t)p->hares;
    layout->count[FOX] = 5;
    layout->count[GRASS] = 40;
    layout->range = p->sight;
    layout->max_move = 2.5;
    layout->spot = 1;
    layout->tick_seconds = 0.1;
    layout->pace = 15;
    return true;
}

static void *prepare(ts_context *context, ts_error *error)
{
    ground *found = calloc(1, sizeof *found);
    if (!found) {
        ts_fail(error, TS_FAILED, "out of memory");
        return NULL;
    }
    int side = (int)(context->layout->width / context->layout->cell);
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            found->walls += ts_wall_at(context, column, row);
            found->marks += ts_mark_at(context, column, row) != 0;
        }
    return found;
}

static bool populate(ts_context *context, ts_error *error)
{
    (void)error;
    const ts_layout *layout = context->layout;
    ts_scatter(context, HARE, layout->count[HARE]);
    ts_scatter(context, FOX, layout->count[FOX]);
    for (size_t placed = 0; placed < layout->count[GRASS];) {
        double x = ts_random(context) * layout->width;
        double y = ts_random(context) * layout->height;
        placed += ts_place(context, GRASS, (ts_vec){x, y, 0});
    }
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    const rules *p = context->params;
    const ground *found = context->prepared;
    self->velocity = ts_random_direction(context);
    self->field[ENERGY] = ts_random_normal(context) + p->motto[0] + found->walls + found->marks;
    self->field[GIRTH] = self->kind == FOX;
    self->field[CLAN] = self->kind == HARE ? self->id % 2 : 0;
}

static ts_intent hare(ts_context *context, ts_agent *self)
{
    const rules *p = context->params;
    ts_intent intent = {0};
    ts_sums herd = ts_sum_near(context, (ts_query){p->sight, TS_KIND(HARE), true}, 3);
    ts_vec pull = ts_sub(ts_unit(ts_add(herd.offset, herd.velocity)), herd.close_offset);
    ts_neighbours near = ts_near(context, (ts_query){.radius = p->sight});
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        if (other->kind == FOX)
            pull = ts_add_scaled(pull, other->offset, -ts_exp(-other->distance / 4));
        if (other->kind == GRASS && other->distance < 3)
            intent.claim = (ts_claim){GRAZE, ts_field_of(context, other, ENERGY), other->slot};
    }
    double swerve = (ts_random(context) - 0.5) * (p->gait ? TS_PI : 0.3);
    self->velocity = ts_limit(ts_rotate(ts_add(self->velocity, pull), swerve), p->speed);
    self->action = intent.claim.type != 0;
    intent.move = self->velocity;
    return intent;
}

static ts_intent fox(ts_context *context, ts_agent *self)
{
    const rules *p = context->params;
    ts_neighbour prey[2];
    int count = ts_nearest(context, (ts_query){p->sight, TS_KIND(HARE), true}, 2, prey);
    self->field[ENERGY] += 1e-6 * (ts_tile_tallies(context, 1, 0)[0] + context->memory[0]);
    if (count == 0)
        return (ts_intent){.move = ts_heading((double)context->tick / 9 + self->id)};

    ts_vec way = ts_add(prey[0].offset, prey[count - 1].velocity);
    ts_vec goal = ts_add(self->position, prey[0].offset);
    if (p->routing && !ts_line_clear(context, self->position, goal)) {
        ts_route route = ts_find_route(context, self->position, goal, 60);
        if (route.count > 1)
            way = ts_sub(route.at[1], self->position);
        self->field[ENERGY] -= ts_log(1 + route.length);
    }
    self->field[ENERGY] += ts_cross(way, self->velocity).z + ts_atan2(way.y, way.x);
    self->velocity = ts_with_length(way, 3);
    ts_claim bite = {prey[0].distance < 2 ? BITE : 0, ts_length(way), prey[0].slot};
    return (ts_intent){self->velocity, bite};
}

static void hit_wall(ts_context *context, ts_agent *self, ts_vec normal)
{
    (void)context;
    self->velocity = ts_add_scaled(self->velocity, normal, -2 * ts_dot(self->velocity, normal));
}

static double rule(ts_context *context, ts_agent *target, ts_claim claim)
{
    target->field[ENERGY] *= 0.9;
    if (ts_random(context) < 0.2) {
        if (claim.type == BITE)
            ts_record_death(context);
        ts_remove(context);
    }
    return claim.value;
}

static void settle(ts_context *context, ts_agent *self, int type, double result)
{
    self->field[ENERGY] += ts_pow(fabs(result), 0.3) + type * ts_random(context);
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++)
        tallies[0] += agents->field[ENERGY][i] + agents->vx[i] * agents->kind[i];
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    (void)context;
    memory[0] = 0.9 * memory[0] + 0.1 * totals->tally[0];
}

static void measure(ts_context *context, const ts_totals *totals, double *values)
{
    ts_agents hares = ts_everyone(context, TS_KIND(HARE));
    double *sums = ts_scratch(context, (hares.count + 1) * sizeof *sums);
    if (!sums)
        return;
    sums[0] = 0;
    for (size_t i = 0; i < hares.count; i++)
        sums[i + 1] = sums[i] + hares.x[i];
    values[0] = (double)totals->count[HARE];
    values[1] = totals->tally[0];
    values[2] = hares.count ? sums[hares.count] / (double)hares.count : NAN;
    values[3] = context->memory[0];
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    (void)context;
    return totals->count[HARE] ? NULL : "The foxes win";
}

static void explain(ts_context *context, ts_agent *self)
{
    ts_draw_query(context, (ts_query){.radius = 10}, "sight");
    ts_draw(context, (ts_figure){TS_ARROW, self->velocity, 0, "heading"});
}

static void scenery(ts_context *context)
{
    ts_draw(context, (ts_figure){TS_RING, {50, 40, 0}, 7, "meadow"});
}

static double smell(ts_context *context, ts_vec at)
{
    return at.x + ts_near(context, (ts_query){10, TS_KIND(HARE), true}).count;
}

static const ts_layer layers[] = {{"smell", "Of hares.", smell}};

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "warren",
    .summary = "Foxes hunt hares in a maze",
    .length_unit = "m",
    .defaults = {.map = "maze", .arity = 3, .ticks = 150, .tile_size = 40},
    .params_size = sizeof(rules),
    .params = params,
    .kinds = kinds,
    .fields = fields,
    .actions = actions,
    .metrics = metrics,
    .landmarks = landmarks,
    .layers = layers,
    .param_count = TS_COUNT(params),
    .kind_count = TS_COUNT(kinds),
    .field_count = TS_COUNT(fields),
    .action_count = TS_COUNT(actions),
    .metric_count = TS_COUNT(metrics),
    .landmark_count = TS_COUNT(landmarks),
    .layer_count = TS_COUNT(layers),
    .tally_count = 1,
    .configure = configure,
    .prepare = prepare,
    .populate = populate,
    .init = init,
    .stages = {{TS_KIND(HARE), hare}, {TS_KIND(FOX), fox}},
    .hit_wall = hit_wall,
    .rule = rule,
    .settle = settle,
    .tally = tally,
    .remember = remember,
    .measure = measure,
    .outcome = outcome,
    .explain = explain,
    .scenery = scenery,
};
