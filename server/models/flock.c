/* A flock to watch: Reynolds's three rules within a field of view, obstacles, and hawks. */
#include "common/clusters.h"
#include "common/numbers.h"
#include "common/order_parameter.h"
#include "common/params.h"
#include "common/steering.h"

#define TIME_STEP 0.05
#define BIRD_SIZE 0.9
#define HAWK_SIGHT 4 /* times the range at which birds notice it */

/* A blocked flier tries ever wider turns to either side, in these steps. */
#define FEELER_TURN (TS_PI / 8)
enum {
    FEELERS = 8,
    SMALLEST_FLOCK = 5
};

enum {
    BIRD,
    HAWK,
    KIND_COUNT
};

enum {
    ALONE,
    FLOCKING,
    FLEEING,
    SWERVING,
    HUNTING,
    ACTION_COUNT
};

enum {
    ROOM,
    BUMPS,
    FIELD_COUNT
};

enum {
    SUM_ROOM = TS_ORDER_TALLIES,
    WITH_COMPANY,
    SUM_BUMPS,
    TALLY_COUNT
};

enum {
    ORDER,
    FLOCK_ORDER,
    FLOCKS,
    SPACING,
    BUMP_COUNT,
    METRIC_COUNT
};

typedef struct flock_params {
    int birds, hawks;
    double separation, alignment, cohesion;
    double sight, view, personal_space, speed, agility, wander;
    double fear, alarm_range, hawk_speed, hawk_agility;

    double view_cosine; /* derived */
} flock_params;

/* What each rule asks for, as an acceleration in units of the flier's agility. */
typedef struct urges {
    ts_vec separation, alignment, cohesion;
} urges;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    flock_params *p = params;
    if (p->personal_space > p->sight)
        return ts_refuse(error, "personal_space",
                         "personal_space must be at most sight (%g), not %g", p->sight,
                         p->personal_space);
    p->view_cosine = ts_heading(p->view * TS_PI / 360).x;
    layout->count[BIRD] = (size_t)p->birds;
    layout->count[HAWK] = (size_t)p->hawks;
    layout->range = fmax(p->sight, HAWK_SIGHT * p->alarm_range);
    layout->max_move = fmax(1.5 * p->speed, p->hawk_speed) * TIME_STEP;
    layout->tick_seconds = TIME_STEP;
    layout->pace = 2 / TIME_STEP;
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    const flock_params *p = context->params;
    self->velocity = ts_scale(ts_random_direction(context), p->speed);
}

/* ---- Senses ---------------------------------------------------------------------------------- */

static bool in_view(const flock_params *p, ts_vec heading, const ts_neighbour *other)
{
    return ts_dot(heading, other->offset) >= p->view_cosine * other->distance;
}

/* Also notes the distance to the nearest bird, seen or not. */
static urges heed_birds(ts_context *context, ts_agent *self)
{
    const flock_params *p = context->params;
    ts_neighbours near = ts_near(context, (ts_query){p->sight, TS_KIND(BIRD), false});
    ts_vec heading = ts_unit(self->velocity);
    ts_sums seen = {0};
    ts_vec away = {0};
    double nearest = near.count > 0 ? p->sight : 0;
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++) {
        nearest = other->distance < nearest ? other->distance : nearest;
        if (!in_view(p, heading, other))
            continue;
        seen.count++;
        seen.offset = ts_add(seen.offset, other->offset);
        seen.velocity = ts_add(seen.velocity, other->velocity);
        if (other->distance > 0 && other->distance < p->personal_space)
            away = ts_add_scaled(away, other->offset, 1 / p->personal_space - 1 / other->distance);
    }
    self->field[ROOM] = nearest;
    self->action = seen.count > 0 ? FLOCKING : ALONE;
    if (seen.count == 0)
        return (urges){0};

    ts_vec mismatch = ts_sub(ts_scale(seen.velocity, 1.0 / seen.count), self->velocity);
    return (urges){
        .separation = ts_scale(away, p->separation),
        .alignment = ts_scale(mismatch, p->alignment / p->speed),
        .cohesion = ts_scale(seen.offset, p->cohesion / (seen.count * p->sight)),
    };
}

/* A hawk is noticed all around, and feared the more the nearer it is. */
static ts_vec heed_hawks(ts_context *context, ts_agent *self)
{
    const flock_params *p = context->params;
    ts_neighbours hawks = ts_near(context, (ts_query){p->alarm_range, TS_KIND(HAWK), false});
    ts_vec away = {0};
    for (const ts_neighbour *hawk = hawks.at; hawk < hawks.at + hawks.count; hawk++)
        away = ts_add(away, ts_with_length(hawk->offset, hawk->distance / p->alarm_range - 1));
    if (hawks.count > 0)
        self->action = FLEEING;
    return ts_scale(away, p->fear);
}

/* Whether a body, and not only its centre, fits along `ahead`. */
static bool way_is_open(const ts_context *context, ts_vec from, ts_vec ahead)
{
    ts_vec wing = ts_with_length((ts_vec){-ahead.y, ahead.x, 0}, BIRD_SIZE);
    ts_vec to = ts_add(from, ahead);
    return ts_line_clear(context, from, ts_add(to, wing)) &&
           ts_line_clear(context, from, ts_sub(to, wing));
}

/* The least turn after which `ahead` is open, or 0. It begins on the side that `leaning` is on. */
static double swerve(const ts_context *context, ts_vec from, ts_vec ahead, ts_vec leaning)
{
    if (way_is_open(context, from, ahead))
        return 0;
    double side = ts_cross(ahead, leaning).z < 0 ? -1 : 1;
    for (int i = 2; i < 2 * FEELERS; i++) {
        int steps = i / 2;
        double turn = (i % 2 == 0 ? side : -side) * steps * FEELER_TURN;
        if (way_is_open(context, from, ts_rotate(ahead, turn)))
            return turn;
    }
    return side * TS_PI;
}

/* ---- Flying ---------------------------------------------------------------------------------- */

/* An obstacle comes before any other urge. The flier looks two turning radii ahead. */
static ts_intent steer(ts_context *context, ts_agent *self, ts_vec urge, double cruise,
                       double agility)
{
    ts_vec heading = ts_unit(self->velocity);
    double speed = ts_length(self->velocity);
    if (speed == 0)
        heading = ts_random_direction(context);
    urge = ts_limit(ts_add_scaled(urge, heading, 2 * (1 - speed / cruise)), 1);

    ts_vec ahead = ts_scale(heading, BIRD_SIZE + 2 * speed * speed / agility);
    double turn = swerve(context, self->position, ahead, urge);
    if (turn != 0) {
        self->action = SWERVING;
        ts_vec way_out = ts_unit(ts_sub(ts_rotate(heading, turn), heading));
        urge = ts_limit(ts_add_scaled(ts_scale(urge, 0.5), way_out, 0.5 + fabs(turn)), 1.5);
    }
    self->velocity = ts_add_scaled(self->velocity, urge, agility * TIME_STEP);
    self->velocity = ts_limit(self->velocity, self->kind == BIRD ? 1.5 * cruise : cruise);
    return (ts_intent){.move = ts_scale(self->velocity, TIME_STEP)};
}

static ts_intent fly(ts_context *context, ts_agent *self)
{
    const flock_params *p = context->params;
    urges felt = heed_birds(context, self);
    ts_vec urge = ts_add(ts_add(felt.separation, felt.alignment), felt.cohesion);
    urge = ts_add(urge, heed_hawks(context, self));
    urge = ts_add(urge, ts_steer_at_random(context, ts_unit(self->velocity), p->wander));
    return steer(context, self, urge, p->speed, p->agility);
}

/* The way to the centre of the birds in a hawk's sight; zero if there are none. */
static ts_vec to_quarry(ts_context *context)
{
    const flock_params *p = context->params;
    ts_sums birds =
        ts_sum_near(context, (ts_query){HAWK_SIGHT * p->alarm_range, TS_KIND(BIRD), false}, 0);
    return ts_scale(birds.offset, 1 / fmax(1, birds.count));
}

/* A hawk only harries, so the flock lasts. */
static ts_intent hunt(ts_context *context, ts_agent *self)
{
    const flock_params *p = context->params;
    ts_vec urge = ts_unit(to_quarry(context));
    self->action = ts_length(urge) > 0 ? HUNTING : ALONE;
    return steer(context, self, urge, p->hawk_speed, p->hawk_agility);
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    return self->kind == BIRD ? fly(context, self) : hunt(context, self);
}

static void hit_wall(ts_context *context, ts_agent *self, ts_vec normal)
{
    (void)context;
    self->velocity = ts_add(self->velocity, ts_steer_off_wall(self->velocity, normal, 0.5));
    self->field[BUMPS]++;
}

/* ---- Showing and measuring ------------------------------------------------------------------- */

static void explain(ts_context *context, ts_agent *self)
{
    const flock_params *p = context->params;
    if (self->kind == HAWK) {
        ts_vec quarry = to_quarry(context);
        ts_draw(context, (ts_figure){TS_RING, self->position, p->alarm_range, "alarm"});
        if (ts_length(quarry) > 0)
            ts_draw(context, (ts_figure){TS_TARGET, ts_add(self->position, quarry), 0, "quarry"});
        return;
    }
    ts_draw(context, (ts_figure){TS_RING, self->position, p->sight, "sight"});
    ts_neighbours near = ts_near(context, (ts_query){p->sight, TS_KIND(BIRD), false});
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++)
        if (in_view(p, ts_unit(self->velocity), other))
            ts_draw(context, (ts_figure){TS_SEEN, ts_add(self->position, other->offset), 0, NULL});
    urges felt = heed_birds(context, self);
    ts_draw(context, (ts_figure){TS_ARROW, felt.separation, 0, "separation"});
    ts_draw(context, (ts_figure){TS_ARROW, felt.alignment, 0, "alignment"});
    ts_draw(context, (ts_figure){TS_ARROW, felt.cohesion, 0, "cohesion"});
    ts_draw(context, (ts_figure){TS_ARROW, heed_hawks(context, self), 0, "escape"});
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    ts_tally_headings(context, agents, tallies);
    for (size_t i = 0; i < agents->count; i++) {
        tallies[SUM_ROOM] += agents->field[ROOM][i];
        tallies[WITH_COMPANY] += agents->field[ROOM][i] > 0;
        tallies[SUM_BUMPS] += agents->field[BUMPS][i];
    }
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    const flock_params *p = context->params;
    ts_agents birds = ts_everyone(context, TS_KIND(BIRD));
    ts_clusters flocks = ts_find_clusters(context, &birds, p->sight, SMALLEST_FLOCK);
    double company = totals->tally[WITH_COMPANY];
    metrics[ORDER] = ts_order(totals);
    metrics[FLOCK_ORDER] = flocks.order;
    metrics[FLOCKS] = (double)flocks.count;
    metrics[SPACING] = ratio(totals->tally[SUM_ROOM], company);
    metrics[BUMP_COUNT] = totals->tally[SUM_BUMPS];
}

#define PARAMS flock_params
static const ts_param params[] = {
    {WHOLE(birds), 350, 0, MOST_AGENTS, NULL, "How many birds there are."},
    {WHOLE(hawks), 0, 0, 10000, NULL, "Hawks at the start. More can be dropped in."},
    {REAL(separation), 2, 0, 10, NULL, "The urge to leave a neighbour's personal space.",
     LIVE(NULL)},
    {REAL(alignment), 1.5, 0, 10, NULL, "The urge to match the neighbours' velocity.", LIVE(NULL)},
    {REAL(cohesion), 0.7, 0, 10, NULL, "The urge to fly to the neighbours' centre.", LIVE(NULL)},

    {REAL(sight), 12, 1, 100, "m", "How far a bird heeds others.", LIVE("Birds")},
    {REAL(view), 270, 0, 360, "°", "The field of view. The rest is blind, behind.", LIVE("Birds")},
    {REAL(personal_space), 5.5, 0.1, 100, "m", "The distance within which neighbours repel.",
     LIVE("Birds")},
    {REAL(speed), 10, 0.1, 50, "m/s", "The cruising speed. A dash is half as fast again.",
     LIVE("Birds")},
    {REAL(agility), 20, 1, 200, "m/s²", "The acceleration of a full urge.", LIVE("Birds")},
    {REAL(wander), 0.3, 0, 5, NULL, "The greatest random urge to either side.", LIVE("Birds")},

    {REAL(fear), 4, 0, 20, NULL, "The urge to flee a hawk at close quarters.", LIVE("Hawks")},
    {REAL(alarm_range), 18, 1, 100, "m",
     "Birds notice a hawk this near; it sees four times as far.", LIVE("Hawks")},
    {REAL(hawk_speed), 14, 0.1, 75, "m/s", "A hawk's top speed.", LIVE("Hawks")},
    {REAL(hawk_agility), 16, 1, 200, "m/s²", "A hawk's acceleration.", LIVE("Hawks")},
};

static const ts_kind kinds[KIND_COUNT] = {
    [BIRD] = {.name = "bird", .glyph = "bird", .colour = "#7cc7ff", .radius = BIRD_SIZE},
    [HAWK] = {.name = "hawk", .glyph = "bird", .colour = "#ff8a4d", .radius = 2.4 * BIRD_SIZE},
};

static const ts_field fields[FIELD_COUNT] = {
    [ROOM] = {"room", "m", "The distance to the nearest bird; 0 with none in sight.",
              .kinds = TS_KIND(BIRD)},
    [BUMPS] = {"bumps", NULL, .help = "How often it has flown into an obstacle."},
};

static const char *const actions[ACTION_COUNT] = {
    [ALONE] = "flying alone",        [FLOCKING] = "flying with the flock",
    [FLEEING] = "fleeing a hawk",    [SWERVING] = "swerving round an obstacle",
    [HUNTING] = "diving at a flock",
};

static const ts_metric metrics[METRIC_COUNT] = {
    [ORDER] = {TS_ORDER_METRIC},
    [FLOCK_ORDER] = {"flock_order", NULL, "How far birds head the way of their own flock, 0 to 1.",
                     .chart = "Order"},
    [FLOCKS] = {"flocks", NULL, .help = "Groups of at least five birds, linked by sight."},
    [SPACING] = {"spacing", "m",
                 .help = "The mean distance to the nearest bird, if one is in sight."},
    [BUMP_COUNT] = {"bumps", NULL, .help = "How often anyone has flown into an obstacle."},
};

const ts_model ts_flock_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "flock",
    .summary = "Birds that wheel, part round obstacles and scatter before a hawk.",
    .length_unit = "m",
    .defaults = {.map = "open", .arity = 4, .ticks = 2400},
    .strict = true,
    .params_size = sizeof(flock_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .tally_count = TALLY_COUNT,
    .configure = configure,
    .init = init,
    .stages = {{.decide = decide}},
    .hit_wall = hit_wall,
    .tally = tally,
    .ignores_tile_tallies = true,
    .measure = measure,
    .explain = explain,
};
