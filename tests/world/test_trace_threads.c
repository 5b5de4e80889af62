/* The trace tells what really happened, and keeping it changes nothing. */
#include "support/worlds.h"
#include "world/oversight.h"
#include "world/trace/receipts.h"
#include "world/trace/trace.h"

#include <stdlib.h>

enum {
    TICKS = 12,
    MOST_IDS = 2000
};

/* How often each thing happened, so that a test knows that it has met them. */
typedef struct events {
    int answers[TS_VANISHED + 1], crossings;
} events;

static void find_tiles(const ts_world *world, int *tile_of)
{
    for (int tile = 0; tile < ts_world_tile_count(world); tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        for (size_t i = 0; i < agents.count; i++) {
            assert_in_range(agents.id[i], 0, MOST_IDS - 1);
            tile_of[agents.id[i]] = tile;
        }
    }
}

static bool is_at(const float place[2], const ts_agent *agent)
{
    return place[0] == (float)agent->position.x && place[1] == (float)agent->position.y;
}

static const ts_traced_request *move_of(const ts_world *world, int tile, uint32_t id)
{
    ts_tile_trace trace = ts_world_trace(world, tile);
    for (size_t i = 0; i < trace.request_count; i++)
        if (trace.requests[i].id == id && trace.requests[i].wish == TS_WISH_MOVE)
            return &trace.requests[i];
    return NULL;
}

static bool share_a_spot(const ts_world *world, const float place[2], ts_vec other)
{
    double spot = ts_world_layout(world)->spot;
    return floor(place[0] / spot) == floor(other.x / spot) &&
           floor(place[1] / spot) == floor(other.y / spot);
}

static void check_reason(const ts_world *world, const ts_traced_request *move, census before,
                         census after)
{
    bool held = false;
    for (uint32_t id = 0; move->answer == TS_HELD && id < before.ids; id++)
        held |= before.at[id].kind >= 0 && share_a_spot(world, move->to, before.at[id].position);
    assert_int_equal(held, move->answer == TS_HELD);
    if (move->answer == TS_OUTDRAWN)
        assert_true(share_a_spot(world, move->to, after.at[move->rival].position));
}

/* For a model of one stage in which nobody dies. */
static void check_tick(ts_world *world, events *seen)
{
    static int old_tile[MOST_IDS];
    static int new_tile[MOST_IDS];
    census before = census_of(world);
    find_tiles(world, old_tile);
    run_ticks(world, 1);
    census after = census_of(world);
    find_tiles(world, new_tile);
    assert_int_equal(ts_world_trace_state(world), TS_TRACE_READY);

    size_t count = 0;
    for (int tile = 0; tile < ts_world_tile_count(world); tile++) {
        ts_tile_trace trace = ts_world_trace(world, tile);
        for (size_t i = 0; i < trace.agent_count; i++, count++) {
            const ts_traced_agent *agent = &trace.agents[i];
            const ts_traced_request *move = move_of(world, tile, agent->id);
            bool granted = move && move->answer == TS_GRANTED;
            assert_int_equal(agent->tile, old_tile[agent->id]);
            assert_true(is_at(agent->from, &before.at[agent->id]));
            assert_true(is_at(granted ? move->to : agent->to, &after.at[agent->id]));
            assert_int_equal(new_tile[agent->id],
                             move && move->crossed ? move->judge : agent->tile);
            if (!move)
                continue;
            check_reason(world, move, before, after);
            seen->answers[move->answer]++;
            seen->crossings += move->crossed;
        }
    }
    assert_int_equal(count, before.present);
    free(before.at);
    free(after.at);
}

static events check_run(const char *model, const char *settings, int threads)
{
    events seen = {0};
    ts_world *world = world_of(scenario_of(ts_model_find(model), "%s", settings), threads);
    ts_world_set_tracing(world, true);
    assert_int_equal(ts_world_trace_state(world), TS_TRACE_AWAITED);
    for (int tick = 0; tick < TICKS; tick++)
        check_tick(world, &seen);
    ts_world_destroy(world);
    return seen;
}

TEST(it_accounts_for_every_move_of_solid_agents_and_for_each_refusal)
{
    const int modes[] = {1, 3, TS_PER_TILE};
    for (int mode = 0; mode < TS_COUNT(modes); mode++) {
        events seen = check_run(
            "outbreak", "map=open arity=3 tile_size=10 humans=0 zombies=250 food=0", modes[mode]);
        assert_true(seen.answers[TS_GRANTED] > 0 && seen.answers[TS_HELD] > 0);
        assert_true(seen.answers[TS_OUTDRAWN] > 0 && seen.crossings > 0);
    }
}

TEST(agents_that_are_not_solid_ask_only_to_cross)
{
    events seen = check_run("boids", "agents=300 arity=4", 2);
    assert_true(seen.crossings > 0);
    assert_int_equal(seen.answers[TS_GRANTED], seen.crossings);
}

TEST(keeping_records_changes_no_hash)
{
    const char *const runs[][2] = {
        {"outbreak", "combat=true zombies=100"},
        {"wolf-sheep", "size=30 sheep=200 wolves=60 arity=3"},
        {"schelling", "size=30 agents=700 arity=3"},
        {"ants", "arity=3"},
        {"wealth", "arity=2 tax=0.1"},
        {"network-epidemic", "people=300 arity=2 catching=0.3"},
    };
    for (int i = 0; i < TS_COUNT(runs); i++) {
        const ts_model *model = ts_model_find(runs[i][0]);
        ts_world *world = world_of(scenario_of(model, "%s", runs[i][1]), 3);
        ts_world_set_tracing(world, true);
        ts_world_set_receipts(world, true);
        assert_int_equal(hash_after(world, TICKS),
                         hash_after(world_of(scenario_of(model, "%s", runs[i][1]), 1), TICKS));
    }
}

static atomic_bool cancel;

/* The last stage of `wealth` comes after its gifts. */
static ts_intent cancel_the_tick(ts_context *context, ts_agent *self)
{
    (void)self;
    if (context->tick == 1)
        atomic_store(&cancel, true);
    return (ts_intent){0};
}

static size_t count_receipts(const ts_world *world)
{
    size_t count = 0;
    for (uint32_t id = 0; id < ts_world_population(world); id++)
        count += ts_world_receipts(world, id, NULL, 0);
    return count;
}

TEST(a_tick_that_is_undone_leaves_no_records)
{
    ts_model model = *ts_model_find("wealth");
    model.stages[1].decide = cancel_the_tick;
    ts_world *world = world_of(scenario_of(&model, "arity=2"), 1);
    ts_world_oversee(world, (ts_oversight){.cancel = &cancel});
    ts_world_set_tracing(world, true);
    ts_world_set_receipts(world, true);
    run_ticks(world, 1);
    size_t first_tick = count_receipts(world);
    assert_true(first_tick > 0);

    ts_error error;
    bool undone;
    assert_false(ts_world_step_or_undo(world, &undone, &error));
    assert_true(undone);
    assert_int_equal(count_receipts(world), first_tick);
    assert_int_equal(ts_world_trace_state(world), TS_TRACE_AWAITED);
    ts_world_destroy(world);
}

TEST(old_receipts_make_way_and_the_rest_are_whole)
{
    ts_world *world =
        world_of(scenario_of(ts_model_find("wealth"), "people=10 coins=1000 tax=1"), 1);
    ts_world_set_receipts(world, true);
    run_ticks(world, 20);
    uint64_t since = 0;
    assert_true(ts_world_keeps_receipts(world, &since));
    assert_in_range(since, 2, 19);
    /* Each coin is handed on at least once in a tick. */
    assert_in_range(count_receipts(world), (21 - since) * 10000, 1 << 18);
    ts_world_destroy(world);
}
