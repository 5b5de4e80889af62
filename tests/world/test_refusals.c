/* Impossible scenarios, bad steering and faulty models get an error that names the cause. */
#include "support/errors.h"
#include "support/scramble.h"
#include "world/plan/cost.h"

static void check_limit(const char *settings, ts_world_options options, const char *words)
{
    ts_error error;
    ts_scenario *scenario = scenario_of(&scramble_model, "%s", settings);
    assert_refused(ts_world_check(scenario, options, &error), words);
    assert_null(ts_world_create(scenario, options, &error));
    ts_scenario_destroy(scenario);
}

TEST(limits)
{
    ts_world_options plain = {0};
    check_limit("tokens=11", (ts_world_options){.max_agents = 10}, "--max-agents");
    check_limit("arity=1 runners=2501", plain, "2500 free spots");
    check_limit("tile_size=12.5", plain, "whole number of spots");
    check_limit("arity=512 sight=1000", plain, "across 20 tiles");
    check_limit("arity=33", (ts_world_options){.threads = TS_PER_TILE}, "up to 32");
}

static bool configure_too_many(void *params, ts_layout *layout, ts_error *error)
{
    bool sound = scramble_model.configure(params, layout, error);
    layout->count[TOKEN] *= 5;
    return sound;
}

TEST(only_memory_and_ids_limit_the_first_agents)
{
    ts_error error;
    ts_cost cost;
    ts_world_options plain = {.threads = 1};
    ts_model model = scramble_model;
    model.configure = configure_too_many;
    ts_scenario *scenario = scenario_of(&model, "tokens=800000000");
    assert_done(ts_world_estimate(scenario, plain, SIZE_MAX, &cost, &error));
    assert_refused(ts_world_estimate(scenario, plain, (size_t)16 << 30, &cost, &error),
                   "the limit is 16384 MiB");
    assert_done(ts_scenario_set(scenario, "tokens", "900000000", &error));
    assert_refused(ts_world_check(scenario, plain, &error), "the limit is 4294967295");
    ts_scenario_destroy(scenario);
}

TEST(a_world_can_be_filled_to_the_last_spot)
{
    ts_world *world = world_of(scenario_of(&scramble_model, "arity=1 runners=2500 sight=1"), 1);
    run_ticks(world, 2);
    ts_error error;
    assert_refused(ts_world_drop(world, RUNNER, (ts_vec){20, 20, 0}, &error), "no free spot");
    assert_int_equal(ts_world_population(world), 2500);
    ts_world_destroy(world);
}

TEST(bad_steering_changes_nothing)
{
    ts_error error;
    ts_world *world = world_of(scenario_of(&scramble_model, "runners=50"), 1);
    const ts_scenario *scenario = ts_world_scenario(world);
    uint64_t hash = ts_world_hash(world);
    assert_false(ts_world_drop(world, RUNNER, (ts_vec){-1, 20, 0}, &error));
    assert_false(ts_world_drop(world, TOKEN, (ts_vec){NAN, 20, 0}, &error));
    assert_false(ts_world_drop(world, 2, (ts_vec){20, 20, 0}, &error));
    assert_false(ts_world_adjust(world, ts_scenario_find(scenario, "runners", &error),
                                 (ts_value){.number = 9}, &error));
    assert_string_equal(error.key, "runners");
    assert_false(ts_world_adjust(world, ts_scenario_find(scenario, "sight", &error),
                                 (ts_value){.number = -1}, &error));
    assert_string_equal(error.key, "sight");
    assert_int_equal(ts_world_hash(world), hash);
    ts_world_destroy(world);
}

static bool configure_sparsely(void *params, ts_layout *layout, ts_error *error)
{
    (void)params, (void)error;
    layout->spot = 1;
    return true;
}

static bool configure_wholesale(void *params, ts_layout *layout, ts_error *error)
{
    (void)params, (void)error;
    *layout = (ts_layout){.count = {5}, .spot = 1, .range = 8, .max_move = 1};
    return true;
}

TEST(a_layout_needs_its_longest_move_but_not_the_engines_part)
{
    ts_error error;
    ts_model model = scramble_model;
    model.configure = configure_sparsely;
    ts_scenario *scenario = scenario_of(&model, "arity=3");
    assert_refused(ts_world_check(scenario, (ts_world_options){0}, &error), "`max_move`");

    model.configure = configure_wholesale;
    ts_world *world = world_of(scenario, 1);
    run_ticks(world, 1);
    assert_true(ts_world_layout(world)->width == 150);
    ts_world_destroy(world);
}

static ts_intent misbehave(ts_context *context, ts_agent *self)
{
    if (self->id != 7)
        return (ts_intent){0};
    switch (context->layout->count[TOKEN]) {
    case 0:
        return (ts_intent){.move.x = NAN};
    case 1:
        ts_near(context, (ts_query){.radius = context->layout->range + 1});
        break;
    case 2:
        self->kind = TOKEN;
        break;
    case 3:
        ts_field_of(context, &(ts_neighbour){0}, CLAIMED);
        break;
    case 4:
        return (ts_intent){.move.x = context->layout->max_move}; /* into `peer` */
    default:
        return (ts_intent){.claim = {.type = 1, .slot = UINT32_MAX}};
    }
    return (ts_intent){0};
}

static void peer(ts_context *context, ts_agent *self, ts_vec normal)
{
    (void)self, (void)normal;
    ts_near(context, (ts_query){.radius = 1});
}

TEST(a_faulty_model_fails_the_run)
{
    static const char *const faults[] = {"not a finite number", "beyond the `range`",
                                         "not equally solid",   "not `shared`",
                                         "no viewer",           "no target"};
    ts_model model = scramble_model;
    model.stages[0].decide = misbehave;
    model.hit_wall = peer;
    for (int fault = 0; fault < TS_COUNT(faults); fault++) {
        ts_error error;
        ts_world *world = world_of(scenario_of(&model, "runners=20 speed=200 tokens=%d", fault),
                                   fault % 2 ? 2 : TS_PER_TILE);
        for (int attempt = 0; attempt < 2; attempt++) {
            assert_failed(ts_world_step(world, &error), "at tick 0 agent 7 of model scramble");
            assert_failed(false, faults[fault]);
        }
        ts_world_destroy(world);
    }
}

static bool fail_to_configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)params, (void)layout, (void)error;
    return false;
}

static void *fail_to_prepare(ts_context *context, ts_error *error)
{
    (void)context, (void)error;
    return NULL;
}

static bool fail_to_populate(ts_context *context, ts_error *error)
{
    (void)context, (void)error;
    return false;
}

TEST(a_failure_without_a_reason_names_the_function)
{
    static const char *const names[] = {"`configure`", "`prepare`", "`populate`"};
    ts_model models[] = {scramble_model, scramble_model, scramble_model};
    models[0].configure = fail_to_configure;
    models[1].prepare = fail_to_prepare;
    models[2].populate = fail_to_populate;
    for (int i = 0; i < TS_COUNT(models); i++) {
        ts_error error = {.status = TS_BAD_INPUT, .message = "an earlier error"};
        ts_scenario *scenario = scenario_of(&models[i], "runners=20");
        assert_failed(ts_world_create(scenario, (ts_world_options){.threads = 1}, &error),
                      names[i]);
        ts_scenario_destroy(scenario);
    }
}
