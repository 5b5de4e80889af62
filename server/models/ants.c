/* Ants forage, and lay a pheromone on the way home that leads others to the food. Their senses and
 * steps are measured in patches, so the rules suit any map. */
#include <tileswarm/cancel.h>
#include <tileswarm/patches.h>

enum {
    SEARCHER,
    CARRIER
};
enum {
    DELIVERED,
    SIZE
};
enum {
    PHEROMONE,
    FOOD,
    HOME
};
enum {
    WANDERING,
    FOLLOWING,
    RETURNING
};
enum {
    NEST_X,
    NEST_Y,
    FARTHEST_FOOD
}; /* in memory */
enum {
    NEST_RADIUS = 3,
    PILE_RADIUS = 4,
    PILES = 3
};

typedef struct colony {
    int ants, food;
    double pheromone, diffusion, decay, wiggle;
} colony;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const colony *p = params;
    /* A coarse map's cells are divided, to make about 100 patches a side. */
    layout->patch =
        layout->cell / fmax(1, round(100 * layout->cell / fmax(layout->width, layout->height)));
    layout->patch_reach = 3;
    layout->diffusion[PHEROMONE] = p->diffusion;
    layout->decay[PHEROMONE] = p->decay;
    layout->count[SEARCHER] = (size_t)p->ants;
    layout->max_move = layout->patch;
    layout->pace = 20;
    return true;
}

/* ---- The ground ---- */

static ts_vec centre_of(const ts_layout *layout, int patch)
{
    int row = patch / layout->columns;
    return ts_scale((ts_vec){patch % layout->columns + 0.5, row + 0.5, 0}, layout->patch);
}

/* The map's letter under a patch, or '#' for a wall. */
static int ground_at(const ts_context *context, int patch)
{
    ts_vec cell = ts_scale(centre_of(context->layout, patch), 1 / context->layout->cell);
    return ts_wall_at(context, (int)cell.x, (int)cell.y)
               ? '#'
               : ts_mark_at(context, (int)cell.x, (int)cell.y);
}

/* Gives each patch that can be walked to from `start` 1 + the length of the way, and lists them in
 * `found`. Breadth first, so the lengths are within a few per cent of the shortest. */
static int explore(ts_context *context, double *home, int start, int *found)
{
    const ts_layout *layout = context->layout;
    int count = 1;
    home[found[0] = start] = 1;
    for (int next = 0; next < count && !ts_cancelled(context); next++) {
        ts_vec from = centre_of(layout, found[next]);
        for (int way = 0; way < 9; way++) {
            int across = way % 3 - 1;
            int down = way / 3 - 1;
            int patch = found[next] + across + down * layout->columns;
            ts_vec step = {across, down, 0};
            if (!ts_line_clear(context, from, ts_add_scaled(from, step, layout->patch)))
                continue;
            double length = home[found[next]] + ts_length(step);
            if (home[patch] == 0)
                found[count++] = patch;
            home[patch] = home[patch] == 0 ? length : fmin(home[patch], length);
        }
    }
    return count;
}

/* At the map's first N; or else the middle of the map, or nearest to it in the largest open space.
 */
static int find_nest(ts_context *context, double *home, int *found)
{
    const ts_layout *layout = context->layout;
    ts_vec middle = {layout->width / 2, layout->height / 2, 0};
    int nest = -1;
    int largest = 0;
    for (int patch = 0; patch < layout->columns * layout->rows; patch++) {
        int ground = ground_at(context, patch);
        if (ground == 'N')
            return patch;
        int count = ground != '#' && home[patch] == 0 ? explore(context, home, patch, found) : 0;
        for (int i = 0; count > largest && i < count; i++)
            if (i == 0 || ts_length(ts_sub(centre_of(layout, found[i]), middle)) <
                              ts_length(ts_sub(centre_of(layout, nest), middle)))
                nest = found[i];
        largest = count > largest ? count : largest;
    }
    return nest;
}

/* Three piles in three directions, at 0.4, 0.7 and 1 times a distance that the map has room for. */
static void heap_food(ts_context *context, const double *home, const int *found, int count,
                      double *food)
{
    const ts_layout *layout = context->layout;
    for (int pile = 0; pile < PILES; pile++) {
        double wanted = (0.4 + 0.3 * pile) * fmin(42, 0.9 * home[found[count - 1]]);
        ts_vec heading = ts_heading(2 * TS_PI * pile / PILES);
        int best = 0;
        double least = INFINITY;
        for (int i = 0; i < count; i++) {
            ts_vec away = ts_unit(ts_sub(centre_of(layout, found[i]), centre_of(layout, found[0])));
            double misfit = fabs(home[found[i]] - wanted) - 4 * ts_dot(away, heading);
            best = misfit < least ? found[i] : best;
            least = fmin(misfit, least);
        }
        for (int i = 0; i < count; i++) {
            double apart = ts_length(ts_sub(centre_of(layout, found[i]), centre_of(layout, best)));
            if (apart <= PILE_RADIUS * layout->patch &&
                fabs(home[found[i]] - home[best]) <= PILE_RADIUS)
                food[found[i]] = ((const colony *)context->params)->food;
        }
    }
}

static void lay_ground(ts_context *context)
{
    int patches = context->layout->columns * context->layout->rows;
    double *home = ts_patch_values(context, HOME);
    double *food = ts_patch_values(context, FOOD);
    int *found = ts_scratch(context, (size_t)patches * sizeof *found);
    int nest = home && food && found ? find_nest(context, home, found) : -1;
    if (nest < 0)
        return;
    bool marked = false;
    for (int patch = 0; patch < patches; patch++) {
        bool here = ground_at(context, patch) == 'F';
        food[patch] = here * ((const colony *)context->params)->food;
        marked |= here;
        home[patch] = 0;
    }
    int count = explore(context, home, nest, found);
    if (!marked)
        heap_food(context, home, found, count, food);
}

static ts_vec nest_of(ts_context *context)
{
    const double *home = ts_patch_values(context, HOME);
    int patch = context->layout->columns * context->layout->rows - 1;
    while (home && patch > 0 && home[patch] != 1)
        patch--;
    return centre_of(context->layout, patch);
}

static bool populate(ts_context *context, ts_error *error)
{
    (void)error;
    ts_vec nest = nest_of(context);
    for (size_t i = 0; i < context->layout->count[SEARCHER] && ts_place(context, SEARCHER, nest);)
        i++;
    return true;
}

/* ---- The ants. A velocity is a heading, of length 1. ---- */

static void init(ts_context *context, ts_agent *self)
{
    self->velocity = ts_random_direction(context);
    self->field[SIZE] = 0.65 * context->layout->patch;
}

/* Turns to the strongest of three whiffs ahead, of those that lead away from the nest. */
static bool follow_trail(ts_context *context, ts_agent *self)
{
    double here = ts_patch_at(context, HOME, self->position);
    double strongest = 0.05; /* the faintest that an ant can smell */
    ts_vec ahead = self->velocity;
    bool smelt = false;
    for (int side = -1; side <= 1; side++) {
        ts_vec way = ts_rotate(ahead, side * TS_PI / 4);
        ts_vec at = ts_add_scaled(self->position, ts_unit(way), 2 * context->layout->patch);
        double whiff = ts_patch_at(context, PHEROMONE, at);
        if (whiff > strongest && ts_patch_at(context, HOME, at) > here) {
            strongest = whiff;
            self->velocity = way;
            smelt = true;
        }
    }
    return smelt;
}

static ts_intent search(ts_context *context, ts_agent *self)
{
    const colony *p = context->params;
    if (ts_patch_at(context, FOOD, self->position) > 0)
        return (ts_intent){.claim = ts_patch_claim(context, 1, FOOD, self->position, 1)};
    self->action = follow_trail(context, self) ? FOLLOWING : WANDERING;
    double turn = (2 * ts_random(context) - 1) * p->wiggle * TS_PI / 180;
    self->velocity = ts_unit(ts_rotate(self->velocity, turn));
    return (ts_intent){.move = ts_scale(self->velocity, context->layout->patch)};
}

/* An ant knows its way home: it steps to the patch next to it where the way shortens fastest. */
static ts_intent carry(ts_context *context, ts_agent *self)
{
    double side = context->layout->patch;
    double here = ts_patch_at(context, HOME, self->position);
    if (here <= NEST_RADIUS) {
        self->kind = SEARCHER;
        self->field[DELIVERED] += here > 0;
        self->velocity = ts_scale(self->velocity, -1);
        return (ts_intent){0};
    }
    ts_patch_add(context, PHEROMONE, self->position, ((const colony *)context->params)->pheromone);
    ts_vec own = {floor(self->position.x / side) + 0.5, floor(self->position.y / side) + 0.5, 0};
    ts_vec move = {0};
    double steepest = 0;
    for (int way = 0; way < 9; way++) {
        int down = way / 3 - 1;
        ts_vec step = {way % 3 - 1, down, 0};
        ts_vec to = ts_scale(ts_add(own, step), side);
        double there = ts_patch_at(context, HOME, to);
        double slope = (here - there) / ts_length(step) + 0.1 * ts_random(context);
        if (there > 0 && there < here && slope > steepest &&
            ts_line_clear(context, self->position, to)) {
            steepest = slope;
            move = ts_sub(to, self->position);
        }
    }
    self->action = RETURNING;
    self->velocity = ts_unit(move);
    return (ts_intent){.move = move};
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    return self->kind == SEARCHER ? search(context, self) : carry(context, self);
}

static void pick_up(ts_context *context, ts_agent *self, int type, double taken)
{
    (void)context, (void)type, (void)taken;
    self->kind = CARRIER;
}

static void turn_away(ts_context *context, ts_agent *self, ts_vec normal)
{
    self->velocity = ts_unit(ts_add(ts_random_direction(context), ts_unit(normal)));
}

/* ---- Measuring ---- */

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++)
        tallies[0] += agents->field[DELIVERED][i];
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    (void)totals;
    if (context->tick > 0)
        return;
    ts_vec nest = nest_of(context);
    memory[NEST_X] = nest.x;
    memory[NEST_Y] = nest.y;
    const double *home = ts_patch_values(context, HOME);
    const double *food = ts_patch_values(context, FOOD);
    for (int i = 0; home && food && i < context->layout->columns * context->layout->rows; i++)
        memory[FARTHEST_FOOD] = fmax(memory[FARTHEST_FOOD], food[i] > 0 ? home[i] : 0);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    const double *home = ts_patch_values(context, HOME);
    const double *food = ts_patch_values(context, FOOD);
    double farthest = context->memory[FARTHEST_FOOD];
    metrics[0] = metrics[1] = metrics[2] = 0;
    for (int i = 0; home && food && i < context->layout->columns * context->layout->rows; i++)
        metrics[(home[i] > 0.5 * farthest) + (home[i] > 0.78 * farthest)] +=
            home[i] > 0 ? food[i] : 0;
    metrics[3] = totals->tally[0];
    metrics[4] = (double)totals->count[CARRIER];
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    bool done =
        totals->tally[0] > 0 && totals->count[CARRIER] == 0 && ts_patch_sum(context, FOOD) == 0;
    return done ? "All the food is in the nest" : NULL;
}

static void scenery(ts_context *context)
{
    ts_vec nest = {context->memory[NEST_X], context->memory[NEST_Y], 0};
    ts_draw(context, (ts_figure){TS_RING, nest, NEST_RADIUS * context->layout->patch, "nest"});
}

#define PARAMS colony
#include "common/params.h"
static const ts_param params[] = {
    {WHOLE(ants), 200, 0, MOST_AGENTS, NULL, "How many ants there are."},
    {WHOLE(food), 10, 0, 1e6, "crumbs", "The food on each patch of a pile."},
    {REAL(pheromone), 1, 0, 100, NULL, "What an ant with food lays in a tick; 0 turns it off.",
     .live = true},
    {REAL(diffusion), 0.2, 0, 1, NULL, "The share of the pheromone that spreads in a tick.",
     .live = true},
    {REAL(decay), 0.03, 0, 1, NULL, "The share of it that evaporates.", .live = true},
    {REAL(wiggle), 25, 0, 180, "°", "The most that a searching ant turns by chance in a tick.",
     .live = true},
};

static const ts_kind kinds[] = {
    [SEARCHER] = {.name = "searcher", .glyph = "arrow", .colour = "#ff8a65", .radius = 1.6},
    [CARRIER] = {.name = "carrier", .glyph = "arrow", .colour = "#f0e442", .radius = 1.6},
};
static const ts_field fields[] = {
    {"delivered", "crumbs", .help = "The food that it has brought home."},
    {"size", .help = "How large it is drawn.", .role = TS_RADIUS}};
static const char *const actions[] = {"wandering", "following a trail", "carrying food home"};
static const ts_landmark landmarks[] = {{"nest", "#cc79a7", 'N'}, {"food", "#3fb950", 'F'}};
static const ts_patch patches[] = {
    [PHEROMONE] = {"pheromone", NULL, "The scent of ants with food.", "#56b4e9", .most = 3},
    [FOOD] = {"food", "crumbs", "The food that is left.", .colour = "#3fb950"},
    [HOME] = {"home", "patches", "The way to the nest, plus 1; 0 if there is none.",
              .hidden = true},
};
static const ts_metric metrics[] = {
    {"near_food", "crumbs", "Food left within half the way to the farthest.", .chart = "Food left"},
    {"middle_food", "crumbs", "Food left between the near and the far.", .chart = "Food left"},
    {"far_food", "crumbs", "Food left beyond 78% of the way to the farthest.",
     .chart = "Food left"},
    {"delivered", "crumbs", .help = "Food brought to the nest."},
    {"carriers", .help = "Ants with food.", .kind = "carrier"},
};

const ts_model ts_ants_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "ants",
    .summary = "Ants lay trails of pheromone that lead their sisters to food.",
    .strict = true,
    .defaults = {.map = "blocks", .ticks = 1500},
    .params_size = sizeof(colony),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(landmarks, landmark_count, landmarks),
    LIST(patches, patch_count, patches),
    LIST(metrics, metric_count, metrics),
    .tally_count = 1,
    .configure = configure,
    .init_patches = lay_ground,
    .populate = populate,
    .init = init,
    .stages = {{.decide = decide}},
    .hit_wall = turn_away,
    .settle = pick_up,
    .tally = tally,
    .ignores_tile_tallies = true,
    .remember = remember,
    .measure = measure,
    .outcome = outcome,
    .scenery = scenery,
};
