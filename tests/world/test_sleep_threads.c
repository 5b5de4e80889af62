/* Tiles with no agents near them take no part in a stage, and wake when someone comes. */
#include "support/probe.h"
#include "world/oversight.h"
#include "world/sleep.h"

static atomic_bool cancel;
static uint64_t cancelled_tick = UINT64_MAX;

/* Nothing here depends on the order of neighbours, so the result is the same at any arity. */
static ts_intent roam(ts_context *context, ts_agent *self)
{
    if (context->tick == cancelled_tick)
        atomic_store(&cancel, true);
    self->field[0] += ts_near(context, (ts_query){.radius = context->layout->range}).count;
    return (ts_intent){.move = {2, self->id % 2 ? 1 : -2, 0}};
}

static ts_world *roamers(const ts_model *model, int count, int arity, int threads)
{
    return world_of(scenario_of(model,
                                "red=0 blue=0 ghosts=%d width=64 height=64 range=3 move=3 arity=%d",
                                count, arity),
                    threads);
}

TEST(a_lone_agent_keeps_only_the_tiles_around_it_awake)
{
    ts_model model = probe_model(roam, false, false);
    model.periodic = true;
    ts_world *world = roamers(&model, 1, 16, 1);
    for (int tick = 0; tick < 70; tick++) {
        assert_int_equal(world->sleep->awake.count, 9);
        run_ticks(world, 1);
        int busy = 0;
        for (int tile = 0; tile < ts_world_tile_count(world); tile++)
            busy += ts_world_tile_load(world, tile).gathered > 0;
        assert_int_equal(busy, 1);
    }
    ts_world_destroy(world);
}

TEST(a_sparse_world_gives_what_one_tile_gives)
{
    ts_model model = probe_model(roam, false, false);
    for (int round = 0; round < 6; round++) {
        model.periodic = round % 2;
        int count = 4 << round / 2;
        uint64_t expected = hash_after(roamers(&model, count, 1, 1), 40);
        assert_int_equal(hash_after(roamers(&model, count, 32, 1), 40), expected);
        assert_int_equal(hash_after(roamers(&model, count, 16, 3), 40), expected);
        assert_int_equal(hash_after(roamers(&model, count, 8, TS_PER_TILE), 40), expected);
    }
}

TEST(a_tick_that_wakes_tiles_can_be_undone)
{
    ts_model model = probe_model(roam, false, false);
    model.periodic = true;
    model.stages[2] = model.stages[1] = model.stages[0];
    uint64_t expected = hash_after(roamers(&model, 5, 1, 1), 12);
    ts_world *world = roamers(&model, 5, 16, 2);
    ts_world_oversee(world, (ts_oversight){.cancel = &cancel});
    for (uint64_t tick = 0; tick < 12; tick++) {
        ts_error error;
        bool undone = false;
        cancelled_tick = tick;
        assert_false(ts_world_step_or_undo(world, &undone, &error));
        assert_true(undone);
        cancelled_tick = UINT64_MAX;
        atomic_store(&cancel, false);
        run_ticks(world, 1);
    }
    assert_int_equal(hash_after(world, 0), expected);
}
