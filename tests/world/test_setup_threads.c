/* A large set-up on many threads and ranks gives what placing one agent after another does. */
#include "support/local_cluster.h"
#include "support/probe.h"

enum {
    FEW = 1000 /* too few to be scattered in bulk */
};

static atomic_int inits;

static ts_intent wander(ts_context *context, ts_agent *self)
{
    (void)self;
    return (ts_intent){.move = ts_random_direction(context)};
}

static void init(ts_context *context, ts_agent *self)
{
    inits++;
    self->field[0] = ts_random(context) + self->position.x;
}

/* The draws before and after show whether the stream is left where it should be. */
static bool populate(ts_context *context, size_t at_once)
{
    ts_random(context);
    for (int kind = RED; kind <= GHOST; kind++)
        for (size_t left = context->layout->count[kind], count = 0; left > 0; left -= count)
            ts_scatter(context, kind, count = left < at_once ? left : at_once);
    return ts_place(context, GHOST, (ts_vec){ts_random(context), ts_random(context), 0});
}

static bool populate_at_once(ts_context *context, ts_error *error)
{
    (void)error;
    return populate(context, SIZE_MAX);
}

static bool populate_by_few(ts_context *context, ts_error *error)
{
    (void)error;
    return populate(context, FEW);
}

static ts_scenario *crowded(const ts_model *model)
{
    return scenario_of(model, "width=200 height=200 range=0.5 arity=5 update=shuffled red=21000 "
                              "blue=15000 ghosts=70001");
}

/* A shuffled tick makes the hash depend on the order within each tile. */
TEST(one_hash_and_each_agent_made_once)
{
    for (int lattice = 0; lattice < 2; lattice++) {
        ts_model model = probe_model(wander, lattice, false);
        model.init = init;
        model.populate = populate_by_few;
        uint64_t hash = hash_after(world_of(crowded(&model), 1), 1);
        model.populate = populate_at_once;
        assert_int_equal(hash_after(world_of(crowded(&model), lattice ? TS_PER_TILE : 3), 1), hash);

        ts_cluster *cluster = local_cluster(3, &model);
        inits = 0;
        assert_int_equal(hash_after(world_on(cluster, crowded(&model), 2), 1), hash);
        assert_int_equal(inits, 21000 + 15000 + 70001 + 1);
        cluster->leave(cluster);
    }
}

static atomic_uint culprit;

static void init_one_badly(ts_context *context, ts_agent *self)
{
    (void)context;
    self->action = self->id == culprit ? 99 : 0;
}

/* In a round, between two kinds' rounds, and after the last. */
TEST(a_failure_on_one_rank_ends_the_set_up_on_all)
{
    static const uint32_t culprits[] = {5, 20998, 20999, 106000};
    ts_model model = probe_model(wander, false, false);
    model.init = init_one_badly;
    ts_cluster *cluster = local_cluster(3, &model);
    ts_scenario *scenario = crowded(&model);
    for (int i = 0; i < TS_COUNT(culprits); i++) {
        ts_error error;
        culprit = culprits[i];
        assert_failed(ts_world_create(scenario, (ts_world_options){2, 0, cluster}, &error),
                      "has an action that the model does not list");
    }
    ts_scenario_destroy(scenario);
    cluster->leave(cluster);
}
