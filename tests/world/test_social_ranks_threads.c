/* Over ranks: the same result, each rank with only its part, and only linked agents sent. */
#include "support/bazaar.h"
#include "support/errors.h"
#include "support/local_cluster.h"
#include "world/social/pairs.h"
#include "world/social/society_state.h"
#include "world/trace/receipts.h"

#include <stdlib.h>

static void assert_same_links(const ts_world *a, const ts_world *b, int set)
{
    enum {
        ROOM = 8000
    };
    static uint32_t ids[2][2][ROOM];
    static double values[2][ROOM];
    size_t count = ts_world_get_links(a, set, &(ts_pairs){ROOM, ids[0][0], ids[0][1], values[0]});
    assert_in_range(count, 1, ROOM);
    assert_int_equal(ts_world_get_links(b, set, &(ts_pairs){ROOM, ids[1][0], ids[1][1], values[1]}),
                     count);
    assert_memory_equal(ids[0], ids[1], sizeof ids[0]);
    assert_memory_equal(values[0], values[1], sizeof values[0]);

    ts_pair_cursor cursor = {0};
    uint32_t source[97];
    uint32_t target[TS_COUNT(source)];
    for (size_t first = 0, read = 0; first < count; first += read) {
        read = ts_read_pairs(b, set, &cursor, &(ts_pairs){TS_COUNT(source), source, target, NULL});
        assert_in_range(read, 1, count - first);
        assert_memory_equal(source, ids[0][0] + first, read * sizeof *source);
        assert_memory_equal(target, ids[0][1] + first, read * sizeof *target);
    }
}

static void assert_same_receipts(const ts_world *a, const ts_world *b)
{
    size_t all = 0;
    for (uint32_t id = 0; id < 1100; id += 100) {
        ts_receipt got[2][2] = {0};
        size_t count = ts_world_receipts(a, id, got[0], 2);
        assert_int_equal(ts_world_receipts(b, id, got[1], 2), count);
        assert_true(got[0][0].tick == got[1][0].tick && got[0][1].tick == got[1][1].tick);
        all += count;
    }
    assert_true(all > 10);
}

/* Over 1,024 traders, so that each rank is the home of some. */
TEST(random_rules_give_one_hash_and_lose_no_coin)
{
    static const char *const settings[] = {"arity=3 update=shuffled reckless=1",
                                           "arity=4 reckless=1", "arity=3 update=ordered"};
    for (int space = 0; space < 3; space++) {
        ts_error error;
        ts_model model = bazaar_model((bazaar_space)space);
        ts_cluster *cluster = local_cluster(space == BAZAAR_PLANE ? 3 : 2, &model);
        ts_world *alone = world_of(scenario_of(&model, "traders=1100 %s", settings[space]), 1);
        ts_world *spread = world_on(
            cluster, scenario_of(&model, "traders=1100 %s", settings[space]), 1 + space % 2);
        ts_world_set_receipts(alone, true);
        ts_world_set_receipts(spread, true);
        for (int tick = 1; tick <= 3; tick++) {
            assert_done(ts_world_drop(alone, 0, (ts_vec){13, 13, 0}, &error));
            assert_done(ts_world_drop(spread, 0, (ts_vec){13, 13, 0}, &error));
            run_ticks(alone, 1);
            run_ticks(spread, 1);
            assert_int_equal(ts_world_hash(spread), ts_world_hash(alone));
            assert_int_equal(metric_of(spread, "coins"), 5 * (1100 + tick));
        }
        assert_same_receipts(alone, spread);
        assert_same_links(alone, spread, 0);
        assert_same_links(alone, spread, 1);
        assert_int_equal(!ts_world_warning(spread), !ts_world_warning(alone));
        ts_world_destroy(alone);
        ts_world_destroy(spread);
        cluster->leave(cluster);
    }
}

static atomic_int fuse; /* messages until one of them fails the tick */

static void receive_until_it_fails(ts_context *context, ts_agent *self, const ts_message *message)
{
    if (atomic_fetch_sub(&fuse, 1) == 1)
        ts_field_by_id(context, 0, -1);
    bazaar_model(BAZAAR_PLANE).receive(context, self, message);
}

TEST(a_tick_that_fails_on_one_rank_is_undone_on_all)
{
    ts_error error;
    bool undone = false;
    ts_model model = bazaar_model(BAZAAR_PLANE);
    uint64_t hash = hash_after(world_of(scenario_of(&model, "traders=600 arity=2"), 1), 2);
    model.receive = receive_until_it_fails;
    ts_cluster *cluster = local_cluster(2, &model);
    ts_world *world = world_on(cluster, scenario_of(&model, "traders=600 arity=2"), 1);
    run_ticks(world, 1);
    atomic_store(&fuse, 20);
    assert_failed(ts_world_step_or_undo(world, &undone, &error), "not `shared`");
    assert_true(undone);
    assert_int_equal(hash_after(world, 1), hash);
    cluster->leave(cluster);
}

static bool configure_ring(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    layout->count[0] = (size_t) * (const int *)params;
    layout->network[0] = (ts_network){TS_RING_NETWORK, .degree = 4};
    layout->size = 100;
    layout->max_move = 0;
    return true;
}

static ts_intent read_and_give(ts_context *context, ts_agent *self)
{
    ts_ids friends = ts_linked(context, 0, self->id);
    for (int i = 0; i < friends.count; i++)
        ts_write_to(context, friends.id[i], TS_ADD, 0,
                    ts_field_by_id(context, friends.id[i], 0) + 1);
    return (ts_intent){0};
}

static ts_intent only_read(ts_context *context, ts_agent *self)
{
    ts_ids friends = ts_linked(context, 0, self->id);
    for (int i = 0; i < friends.count; i++)
        self->field[0] += ts_field_by_id(context, friends.id[i], 0) + 1;
    return (ts_intent){0};
}

static ts_model ring_model(bazaar_space space, ts_intent (*decide)(ts_context *, ts_agent *))
{
    ts_model model = bazaar_model(space);
    model.configure = configure_ring;
    model.stages[0].decide = decide;
    model.stages[1].decide = NULL;
    model.init = NULL;
    model.remember = NULL;
    return model;
}

typedef struct traffic {
    size_t bytes, messages;
} traffic;

/* Of the second tick. Rank 0 must hold no more than its share of the roster and of the links. */
static traffic traffic_of(const ts_model *model, int agents)
{
    enum {
        RANKS = 4
    };
    ts_cluster *cluster = local_cluster(RANKS, model);
    ts_world *world = world_on(cluster, scenario_of(model, "traders=%d arity=4", agents), 1);
    run_ticks(world, 1);
    traffic before = {bytes_sent_in(cluster), messages_sent_in(cluster)};
    run_ticks(world, 1);
    traffic sent = {bytes_sent_in(cluster) - before.bytes,
                    messages_sent_in(cluster) - before.messages};

    int pages = 0;
    for (uint32_t id = 0; id < (uint32_t)agents; id += TS_PAGE)
        pages += ts_roster_page_of(&world->society->roster, id) != NULL;
    assert_in_range(pages, 1, agents / TS_PAGE / RANKS + 1);
    assert_in_range(world->society->relations[0].rows[0].count, 1, 4 * pages * TS_PAGE);
    assert_int_equal(hash_after(world, 0),
                     hash_after(world_of(scenario_of(model, "traders=%d arity=4", agents), 1), 2));
    cluster->leave(cluster);
    return sent;
}

/* Only the few at the ends of each rank's arc of the ring are linked to another rank. */
TEST(what_is_sent_does_not_grow_with_a_ring)
{
    ts_model model = ring_model(BAZAAR_NO_SPACE, read_and_give);
    assert_in_range(traffic_of(&model, 32768).bytes, 1, traffic_of(&model, 4096).bytes * 11 / 10);
}

/* In space nearly every link crosses ranks, and a question for each would take thousands. */
TEST(linked_agents_come_in_bulk)
{
    ts_model model = ring_model(BAZAAR_PLANE, only_read);
    assert_in_range(traffic_of(&model, 8192).messages, 1, 1000);
}
