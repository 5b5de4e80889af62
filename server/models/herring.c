/* Spawning herring in a tank, after Vabø and Skaret (2008). The five rules are theirs; the formulas
 * and numbers are ours. z is the height above the bottom. */
#include "common/clusters.h"
#include "common/numbers.h"
#include "common/params.h"

#define TIME_STEP 0.2
#define MARGIN 1.5     /* m; walls, surface and bottom repel within this */
#define PATIENCE 100.0 /* s; a ripe fish's wish to descend doubles in this time */
#define BED 2.0        /* m; fish spawn below this height */

/* A layer holds at least this share of the fish. */
#define LAYER_SHARE 0.1
enum {
    SMALLEST_SCHOOL = 3,
    TICKS_A_SURVEY = 10,
    BANDS = 5
};

enum {
    MATURING,
    RIPE,
    SPENT,
    KIND_COUNT
};

enum {
    RIPENS_AT,
    SPAWNED,
    FIELD_COUNT
};

enum {
    SCHOOLING,
    DESCENDING,
    SPAWNING,
    RISING,
    ACTION_COUNT
};

/* The world's memory: counts of the surveys made while any fish was ripe. */
enum {
    SURVEYS,
    SPLIT_SURVEYS,
    BRIDGED_SURVEYS
};

enum {
    FIRST_BAND,
    SCHOOLS = BANDS,
    TIME_SPLIT,
    TIME_BRIDGED,
    RIPE_COUNT,
    SPENT_COUNT,
    METRIC_COUNT
};

typedef struct herring_params {
    int fish;
    double ripening_spread, first_ripe, spawning_time;
    double attraction, repulsion, descent, caution, noise;
    double sight, personal_space, speed, turn_time;
    double tank_width, tank_depth, safe_height;
} herring_params;

/* The five rules' wishes. Their sum is where the fish turns. */
typedef struct wishes {
    ts_vec walls, attraction, repulsion, depth;
} wishes;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    const herring_params *p = params;
    if (p->safe_height > p->tank_depth - MARGIN)
        return ts_refuse(error, "safe_height",
                         "safe_height must be at least %g m below tank_depth (%g), not %g", MARGIN,
                         p->tank_depth, p->safe_height);
    if (p->personal_space > p->sight)
        return ts_refuse(error, "personal_space",
                         "personal_space must be at most sight (%g), not %g", p->sight,
                         p->personal_space);
    layout->count[MATURING] = (size_t)p->fish;
    layout->size = p->tank_width;
    layout->range = p->sight;
    layout->max_move = p->speed * TIME_STEP;
    layout->tick_seconds = TIME_STEP;
    layout->pace = 8 / TIME_STEP;
    return true;
}

/* One school, above the middle of the tank. */
static bool populate(ts_context *context, ts_error *error)
{
    const herring_params *p = context->params;
    double side = fmin(p->tank_width / 2, 0.7 * ts_pow(p->fish, 1.0 / 3));
    double height = fmin(side, p->tank_depth - p->safe_height);
    for (int i = 0; i < p->fish; i++) {
        ts_vec place;
        place.x = p->tank_width / 2 + side * (ts_random(context) - 0.5);
        place.y = p->tank_width / 2 + side * (ts_random(context) - 0.5);
        place.z = p->safe_height + height * ts_random(context);
        if (!ts_place(context, MATURING, place))
            return ts_fail(error, TS_FAILED, "could not place fish %d", i);
    }
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    const herring_params *p = context->params;
    double now = (double)context->tick * TIME_STEP;
    self->velocity = ts_scale(ts_random_direction(context), p->speed);
    double wait = p->first_ripe + p->ripening_spread * ts_random(context);
    self->field[RIPENS_AT] = self->kind == MATURING ? now + wait : now;
}

/* ---- The rules ------------------------------------------------------------------------------- */

/* From 0 at MARGIN to 1 at either end of [0, size], pointing inwards. */
static double inwards(double at, double size)
{
    return fmax(0, 1 - at / MARGIN) - fmax(0, 1 - (size - at) / MARGIN);
}

static wishes wishes_of(ts_context *context, const ts_agent *self)
{
    const herring_params *p = context->params;
    ts_vec at = self->position;
    ts_sums school = ts_sum_near(context, (ts_query){.radius = p->sight}, p->personal_space);
    ts_vec walls = {inwards(at.x, p->tank_width), inwards(at.y, p->tank_width),
                    inwards(at.z, p->tank_depth)};
    double overdue = fmax(0, (double)context->tick * TIME_STEP - self->field[RIPENS_AT]);
    double up = self->kind == RIPE ? -p->descent * fmin(1 + overdue / PATIENCE, 2)
                                   : p->caution * (at.z < p->safe_height);
    return (wishes){
        .walls = ts_scale(walls, 4),
        .attraction = ts_scale(school.offset, p->attraction / (p->sight * fmax(1, school.count))),
        .repulsion = ts_with_length(school.close_offset, -p->repulsion),
        .depth = {0, 0, up},
    };
}

static void mature(const ts_context *context, ts_agent *self)
{
    const herring_params *p = context->params;
    if (self->kind == MATURING && (double)context->tick * TIME_STEP >= self->field[RIPENS_AT])
        self->kind = RIPE;
    if (self->kind != RIPE) {
        self->action = self->position.z < p->safe_height - MARGIN ? RISING : SCHOOLING;
        return;
    }
    self->action = self->position.z < BED ? SPAWNING : DESCENDING;
    self->field[SPAWNED] += self->action == SPAWNING ? TIME_STEP : 0;
    if (self->field[SPAWNED] > p->spawning_time)
        self->kind = SPENT;
}

static ts_intent swim(ts_context *context, ts_agent *self)
{
    const herring_params *p = context->params;
    mature(context, self);
    wishes felt = wishes_of(context, self);
    ts_vec wish = ts_add(ts_add(felt.walls, felt.depth), ts_add(felt.attraction, felt.repulsion));
    wish = ts_add_scaled(wish, ts_random_direction(context), p->noise);
    ts_vec heading = ts_add_scaled(ts_unit(self->velocity), wish, TIME_STEP / p->turn_time);
    self->velocity = ts_with_length(heading, p->speed);

    /* The engine holds a fish within the sides only. */
    ts_vec move = ts_scale(self->velocity, TIME_STEP);
    move.z = fmin(fmax(move.z, -self->position.z), p->tank_depth - self->position.z);
    return (ts_intent){.move = move};
}

/* ---- Showing and measuring ------------------------------------------------------------------- */

static void explain(ts_context *context, ts_agent *self)
{
    const herring_params *p = context->params;
    wishes felt = wishes_of(context, self);
    ts_draw_query(context, (ts_query){.radius = p->sight}, "sight");
    ts_draw(context, (ts_figure){TS_ARROW, felt.walls, 0, "from the walls"});
    ts_draw(context, (ts_figure){TS_ARROW, felt.attraction, 0, "attraction"});
    ts_draw(context, (ts_figure){TS_ARROW, felt.repulsion, 0, "repulsion"});
    ts_draw(context,
            (ts_figure){TS_ARROW, felt.depth, 0, self->kind == RIPE ? "to spawn" : "to safety"});
}

/* The tank's edges as one path: round the bottom, up and down each corner, and round the top. */
static void scenery(ts_context *context)
{
    const herring_params *p = context->params;
    static const char corners[][3] = {
        {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}, {0, 0, 1}, {1, 0, 1}, {1, 0, 0},
        {1, 0, 1}, {1, 1, 1}, {1, 1, 0}, {1, 1, 1}, {0, 1, 1}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1},
    };
    for (int i = 0; i < TS_COUNT(corners); i++) {
        ts_vec at = {corners[i][0] * p->tank_width, corners[i][1] * p->tank_width,
                     corners[i][2] * p->tank_depth};
        ts_draw(context, (ts_figure){TS_PATH, at, 0, NULL});
    }
}

/* Counts the fish in each fifth of the depth, from the bottom up. */
static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    const herring_params *p = context->params;
    for (size_t i = 0; i < agents->count; i++)
        tallies[(int)fmin(fmax(BANDS * agents->z[i] / p->tank_depth, 0), BANDS - 1)]++;
}

static size_t count_schools(ts_context *context)
{
    const herring_params *p = context->params;
    ts_agents fish = ts_everyone(context, 0);
    return ts_find_clusters(context, &fish, p->sight, SMALLEST_SCHOOL).count;
}

static double everyone_in(const ts_totals *totals)
{
    return (double)(totals->count[MATURING] + totals->count[RIPE] + totals->count[SPENT]);
}

/* Whether there is a layer at the bottom and one above, with fewer fish in the band between. */
static bool in_two_layers(const ts_totals *totals)
{
    const double *band = totals->tally;
    double least = fmax(LAYER_SHARE * everyone_in(totals), fmin(band[1], band[2]));
    return band[0] > least && band[3] + band[4] > least;
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    if (context->tick % TICKS_A_SURVEY != 0 || totals->count[RIPE] == 0)
        return;
    bool split = count_schools(context) > 1;
    memory[SURVEYS]++;
    memory[SPLIT_SURVEYS] += split;
    memory[BRIDGED_SURVEYS] += !split && in_two_layers(totals);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    double everyone = everyone_in(totals);
    double surveys = context->memory[SURVEYS];
    for (int band = 0; band < BANDS; band++)
        metrics[FIRST_BAND + band] = ratio(totals->tally[band], everyone);
    metrics[SCHOOLS] = (double)count_schools(context);
    metrics[TIME_SPLIT] = ratio(context->memory[SPLIT_SURVEYS], surveys);
    metrics[TIME_BRIDGED] = ratio(context->memory[BRIDGED_SURVEYS], surveys);
    metrics[RIPE_COUNT] = (double)totals->count[RIPE];
    metrics[SPENT_COUNT] = (double)totals->count[SPENT];
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    (void)context;
    bool all_spent = totals->count[MATURING] + totals->count[RIPE] == 0;
    return all_spent && totals->tally[0] == 0 ? "All have spawned" : NULL;
}

#define PARAMS herring_params
static const ts_param params[] = {
    {WHOLE(fish), 300, 1, 100000, NULL, "How many fish there are."},
    {REAL(ripening_spread), 300, 0, 1e5, "s", "The fish ripen at random times within this span."},

    {REAL(first_ripe), 20, 0, 1e5, "s", "When that span begins.", .group = "Spawning"},
    {REAL(spawning_time), 100, 0, 1e5, "s", "How long a ripe fish spends at the bottom.",
     LIVE("Spawning")},
    {REAL(descent), 1, 0, 10, NULL, "A ripe fish's wish to go down.", LIVE("Spawning")},
    {REAL(caution), 1, 0, 10, NULL, "Any other's wish to rise, while below the safe height.",
     LIVE("Spawning")},
    {REAL(safe_height), 15, 2, 1000, "m", "Predators lurk below this height above the bottom.",
     LIVE("Spawning")},

    {REAL(attraction), 2, 0, 20, NULL, "The wish to swim to the centre of those in sight.",
     LIVE("Schooling")},
    {REAL(repulsion), 1, 0, 20, NULL, "The wish to leave those within the personal space.",
     LIVE("Schooling")},
    {REAL(noise), 0.3, 0, 20, NULL, "A wish in a random direction.", LIVE("Schooling")},
    {REAL(sight), 2.5, 0.1, 50, "m", "How far a fish senses others.", LIVE("Schooling")},
    {REAL(personal_space), 0.8, 0.01, 50, "m", "The distance within which others repel.",
     LIVE("Schooling")},
    {REAL(speed), 0.6, 0.01, 5, "m/s", "How fast a fish swims.", LIVE("Schooling")},
    {REAL(turn_time), 0.6, 0.2, 60, "s", "A sideways wish of 1 turns a fish a radian in this time.",
     LIVE("Schooling")},

    {REAL(tank_width), 15, 4, 1000, "m", "The side of the square tank.", .group = "Tank"},
    {REAL(tank_depth), 22, 4, 1000, "m", "The depth of the water.", .group = "Tank"},
};

static const ts_kind kinds[KIND_COUNT] = {
    [MATURING] = {.name = "maturing", .glyph = "fish", .colour = "#7cc7ff", .radius = 0.22},
    [RIPE] = {.name = "ripe", .glyph = "fish", .colour = "#ffb347", .radius = 0.22},
    [SPENT] = {.name = "spent", .glyph = "fish", .colour = "#6fe0a8", .radius = 0.22},
};

static const ts_field fields[FIELD_COUNT] = {
    [RIPENS_AT] = {"ripens_at", "s", "When it is ready to spawn.", .kinds = TS_KIND(MATURING)},
    [SPAWNED] = {"spawned", "s", "How long it has been spawning.", .kinds = TS_KIND(RIPE)},
};

static const char *const actions[ACTION_COUNT] = {
    [SCHOOLING] = "schooling",
    [DESCENDING] = "descending to spawn",
    [SPAWNING] = "spawning",
    [RISING] = "rising to safety",
};

#define PROFILE "Depth profile"
static const ts_metric metrics[METRIC_COUNT] = {
    {"bottom", NULL, "The share of the fish in the lowest fifth of the water.", .chart = PROFILE},
    {"low", NULL, "The share in the second fifth from the bottom.", .chart = PROFILE},
    {"middle", NULL, "The share in the middle fifth.", .chart = PROFILE},
    {"high", NULL, "The share in the second fifth from the surface.", .chart = PROFILE},
    {"top", NULL, "The share in the highest fifth.", .chart = PROFILE},
    [SCHOOLS] = {"schools", NULL, .help = "Groups of at least three fish, linked by sight."},
    [TIME_SPLIT] = {"time_split", NULL,
                    "The share of the spawning so far with more than one school.",
                    .chart = "Unity"},
    [TIME_BRIDGED] = {"time_bridged", NULL,
                      "The share of it with one school in two layers, joined by a column.",
                      .chart = "Unity"},
    [RIPE_COUNT] = {"ripe", NULL, "Fish that are ready to spawn.", "Spawning", "ripe"},
    [SPENT_COUNT] = {"spent", NULL, "Fish that have spawned.", "Spawning", "spent"},
};

const ts_model ts_herring_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "herring",
    .summary = "A school torn between safe water above and the spawning ground below.",
    .length_unit = "m",
    .three_dimensional = true,
    .defaults = {.ticks = 10000},
    .strict = true,
    .params_size = sizeof(herring_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = BANDS,
    .configure = configure,
    .populate = populate,
    .init = init,
    .stages = {{.decide = swim}},
    .tally = tally,
    .ignores_tile_tallies = true,
    .remember = remember,
    .measure = measure,
    .outcome = outcome,
    .explain = explain,
    .scenery = scenery,
};
