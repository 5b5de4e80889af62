/* A herd that starts in one corner of a large torus and crosses it, calving and grazing. At exit
 * each process says how many turns it took. */
#include <stdatomic.h>
#include <stdio.h>
#include <tileswarm/patches.h>

enum {
    SIZE = 96,
    HERD = 400,
};

static atomic_long turns;

__attribute__((destructor)) static void tell_turns(void)
{
    fprintf(stderr, "took %ld turns\n", atomic_load(&turns));
}

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)params, (void)error;
    layout->count[0] = HERD;
    layout->size = SIZE;
    layout->range = layout->max_move = 2;
    layout->patch = 4;
    return true;
}

static bool populate(ts_context *context, ts_error *error)
{
    for (int i = 0; i < HERD; i++) {
        ts_vec at = {20 * ts_random(context), 20 * ts_random(context), 0};
        if (!ts_place(context, 0, at))
            return ts_fail(error, TS_FAILED, "no room");
    }
    return true;
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    atomic_fetch_add(&turns, 1);
    self->field[0] += ts_near(context, (ts_query){.radius = 2}).count / 7.0;
    ts_patch_add(context, 0, self->position, self->field[0]);
    if (ts_random(context) < 0.005)
        ts_spawn(context, self, (ts_vec){0});
    return (ts_intent){.move =
                           ts_add_scaled((ts_vec){1, 0.7, 0}, ts_random_direction(context), 0.5)};
}

/* A sum of fractions, which shows the order in which it was added. */
static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++)
        tallies[0] += agents->field[0][i];
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    memory[0] += totals->tally[0];
    memory[1] += ts_patch_sum(context, 0);
}

static const ts_kind kinds[] = {{"gnu", "disc", "#808080", .radius = 0.5}};
static const ts_field fields[] = {{.name = "jostled"}};
static const ts_patch patches[] = {{.name = "trodden"}};

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "herd",
    .summary = "A herd crosses a plain.",
    .length_unit = "m",
    .periodic = true,
    .defaults = {.arity = 24, .ticks = 90},
    .kinds = kinds,
    .kind_count = TS_COUNT(kinds),
    .fields = fields,
    .field_count = TS_COUNT(fields),
    .patches = patches,
    .patch_count = TS_COUNT(patches),
    .tally_count = 1,
    .ignores_tile_tallies = true,
    .configure = configure,
    .populate = populate,
    .stages = {{.decide = decide}},
    .tally = tally,
    .remember = remember,
};
