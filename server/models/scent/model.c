/* The model's table: parameters, fields, metrics and the smell as a layer. */
#include "models/common/params.h"
#include "pyramid.h"
#include "rules.h"
#include "senses.h"

/* With far_field=tiles. Every tile that is not wholly within it is over a tile's width away. */
#define RANGE_IN_TILES 3

/* Exact sums have every tile hear from every other, which costs arity⁴ however few the agents. */
#define MOST_EXACT_ARITY 32

#define PARAMS scent_params

static const ts_param params[] = {
    {WHOLE(humans), 60, 0, MOST_AGENTS, NULL, "Humans at the start."},
    {WHOLE(zombies), 12, 0, MOST_AGENTS, NULL, "Zombies at the start."},
    {REAL(p1), 0.5, 0, 1, NULL, "How much humans steer by zombies; the rest is by other humans.",
     LIVE(NULL)},
    {REAL(p2), 0, -1, 1, NULL, "How readily they speed up when those two agree only in part.",
     LIVE(NULL)},
    {REAL(p3), 0.5, 0, 1, NULL, "How much effort changes stamina, and stamina speed.", LIVE(NULL)},

    {REAL(human_points), 50, 0, 1000, NULL, "A human's mean battle points.", .group = "Humans"},
    {REAL(human_speed), 1, 0, 20, "units/tick",
     "Their mean nominal speed, which effort can double.", .group = "Humans"},
    {REAL(eye), 2, 0, 8, NULL, "The mean power of distance by which others matter less.",
     .group = "Humans"},

    {REAL(zombie_points), 55, 0, 1000, NULL, "The mean battle points of the first zombies.",
     .group = "Zombies"},
    {REAL(zombie_speed), 0.6, 0, 20, "units/tick", "A zombie's mean speed.", .group = "Zombies"},
    {REAL(nose), 2, 1, 8, NULL, "The mean power of distance by which smell fades.",
     .group = "Zombies"},
    {REAL(reach), 2, 0, 20, "units", "A zombie this near a human clashes with it.",
     LIVE("Zombies")},

    {REAL(spread), 0.5, 0, 1, NULL,
     "How far battle points, smell, nose and eye stray from their means, as a share.",
     .group = "Individuals"},
    {REAL(speed_spread), 0.2, 0, 1, NULL, "How far speeds stray from their means, as a share.",
     .group = "Individuals"},
    {WHOLE(exact_up_to), 2000, 0, TS_MAX_AGENTS, "agents",
     "With more at the start, or past arity 32, those far away are sensed in outline.",
     LIVE("Engine")},
    {CHOICE(far_field),
     "That outline: cells that grow with distance, or every tile, which is far slower.",
     AMONG([FAR_PYRAMID] = "pyramid", [FAR_TILES] = "tiles"), .group = "Engine"},
};

static const ts_old_default old_defaults[] = {{"far_field", "tiles"}, {0}};

static const ts_kind kinds[KINDS] = {
    [HUMAN] = {"human", "human", "#5ab8ff", 1.5, .mark = 'H'},
    [ZOMBIE] = {"zombie", "zombie", "#ff5c4d", 1.5, .mark = 'Z'},
};

#define OF_HUMANS .kinds = TS_KIND(HUMAN)

static const ts_field fields[FIELDS] = {
    [POINTS] = {"battle_points", .help = "The higher wins a clash.", .shared = true},
    [SPEED] = {"nominal_speed", "units/tick", .help = "Its speed at an effort of 1."},
    [SMELL] = {"smell", .help = "How strongly it draws zombies.", OF_HUMANS, .shared = true},
    [EYE] = {"eye", .help = "The higher, the more it heeds only those close by.", OF_HUMANS},
    [NOSE] = {"nose", .help = "The higher, the more it follows only the nearest human.",
              .kinds = TS_KIND(ZOMBIE)},
    [STAMINA] = {"stamina", .help = "Falls at an effort above 1, and rises below.", OF_HUMANS},
    [BETA] = {"certainty", .help = "1 if w1 and w2 agree, 0 if they cancel.", OF_HUMANS},
    [EFFORT] = {"effort", .help = "Its speed as a multiple of the nominal.", OF_HUMANS},
};

static const char *const actions[ACTIONS] = {
    [STANDING] = "standing",
    [SNIFFING] = "following the smell",
    [CLASHING] = "in a clash",
    [WEIGHING_ZOMBIES] = "steering by zombies",
    [WEIGHING_HUMANS] = "steering by other humans",
};

static const ts_metric metrics[] = {
    {"humans", NULL, "Humans alive.", "Population", "human"},
    {"zombies", NULL, "Zombies about.", "Population", "zombie"},
    {"human_points", NULL, "The humans' mean battle points.", "Battle points", "human"},
    {"zombie_points", NULL, "The zombies' mean battle points.", "Battle points", "zombie"},
    {"stamina", NULL, "The humans' mean stamina.", "Stamina and effort", NULL},
    {"effort", NULL, "Their mean speed, as a multiple of the nominal.", "Stamina and effort", NULL},
};

static double mean_of(const ts_totals *totals, int kind, int sum)
{
    size_t count = totals->count[kind];
    return count > 0 ? totals->tally[kind * SUMS + sum] / (double)count : NAN;
}

static void measure(ts_context *context, const ts_totals *totals, double *values)
{
    (void)context;
    *values++ = (double)totals->count[HUMAN];
    *values++ = (double)totals->count[ZOMBIE];
    *values++ = mean_of(totals, HUMAN, SUM_POINTS);
    *values++ = mean_of(totals, ZOMBIE, SUM_POINTS);
    *values++ = mean_of(totals, HUMAN, SUM_STAMINA);
    *values = mean_of(totals, HUMAN, SUM_EFFORT);
}

/* In `memory`. A world that begins with one side only has no winner, and runs on. */
enum {
    SIDES_MET,
};

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const scent_params *p = context->params;
    if (totals->count[HUMAN] > 0 && totals->count[ZOMBIE] > 0)
        memory[SIDES_MET] = 1;
    /* Even while the sums are exact, since `exact_up_to` may change before the next tick. */
    if (p->far_field == FAR_PYRAMID)
        scent_pyramid_build(context);
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    if (context->memory[SIDES_MET] == 0)
        return NULL;
    if (totals->count[HUMAN] == 0)
        return "The zombies win";
    return totals->count[ZOMBIE] == 0 ? "The humans win" : NULL;
}

/* As a logarithm, for the field itself is all spikes. */
static double sample_smell(ts_context *context, ts_vec at)
{
    const scent_params *p = context->params;
    double potential = scent_potential(context, at, p->nose);
    return potential > 0 ? ts_log(potential) / ts_log(10) : NAN;
}

static const ts_layer layers[] = {
    {"smell", "The humans' smell to an average nose, as a power of ten.", sample_smell},
};

static bool configure(void *values, ts_layout *layout, ts_error *error)
{
    (void)error;
    scent_params *p = values;
    size_t listed = layout->count[HUMAN] + layout->count[ZOMBIE]; /* by agents_from */
    double population = listed > 0 ? (double)listed : (double)p->humans + p->zombies;
    layout->count[HUMAN] = (size_t)p->humans;
    layout->count[ZOMBIE] = (size_t)p->zombies;
    bool exact = population <= p->exact_up_to && layout->arity <= MOST_EXACT_ARITY;
    p->leaves = scent_leaves_for(layout, population);
    double near = p->far_field == FAR_PYRAMID ? scent_pyramid_range(p, layout)
                                              : RANGE_IN_TILES * layout->tile;
    layout->range = exact ? INFINITY : fmax(near, p->reach);
    layout->max_move = fmax(2 * p->human_speed, p->zombie_speed) * (1 + p->speed_spread);
    layout->pace = 30;
    return true;
}

const ts_model ts_scent_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "scent",
    .summary = "Zombies follow the smell of humans, who choose their fights by battle points.",
    .defaults = {.map = "open", .arity = 2, .ticks = 400, .tile_size = 100},
    .params_size = sizeof(scent_params),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    LIST(layers, layer_count, layers),
    .tally_count = KINDS * SUMS,
    .configure = configure,
    .init = scent_init,
    .stages = {{.decide = scent_decide}},
    .rule = scent_rule,
    .settle = scent_settle,
    .tally = scent_tally,
    .remember = remember,
    .measure = measure,
    .outcome = outcome,
    .explain = scent_explain,
    .old_defaults = old_defaults,
    .blackboard_size = scent_pyramid_size,
};
