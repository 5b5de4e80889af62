/* Messages, claims, links and groups together: one result however they are run, and nothing lost.
 */
#include "support/bazaar.h"
#include "support/errors.h"
#include "world/oversight.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    TICKS = 12
};

typedef struct variant {
    ts_model model;
    char settings[96];
} variant;

/* Every space under every update, on one tile and on several. */
static bool variant_at(int number, variant *it)
{
    static const char *const updates[] = {"synchronous", "ordered", "shuffled"};
    bazaar_space space = (bazaar_space)(number / 3 % 3);
    it->model = bazaar_model(space);
    snprintf(it->settings, sizeof it->settings, "update=%s arity=%d seed=%d capacity=%d",
             updates[number % 3], number < 9 ? 1 : 2 + number % 4, number,
             space == BAZAAR_LATTICE ? number % 4 : 0);
    return number < 27;
}

static ts_world *bazaar_of(const variant *it, int threads)
{
    return world_of(scenario_of(&it->model, "%s", it->settings), threads);
}

static void only_the_living_are_linked_or_grouped(const ts_world *world)
{
    enum {
        ROOM = 10000
    };
    static uint32_t source[ROOM];
    static uint32_t target[ROOM];
    ts_pairs pairs = {ROOM, source, target, NULL};
    census all = census_of(world);
    for (int set = 0; set < 3; set++) {
        size_t count = set < 2 ? ts_world_get_links(world, set, &pairs)
                               : ts_world_get_groups(world, 0, &pairs);
        assert_in_range(count, 1, ROOM);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(all.at[source[i]].kind, 0);
            assert_true(set == 2 ? i == 0 || source[i] > source[i - 1]
                                 : all.at[target[i]].kind == 0);
        }
    }
    free(all.at);
}

TEST(no_coin_is_lost_at_any_arity)
{
    variant it;
    double returned = 0;
    for (int number = 0; variant_at(number, &it); number++) {
        ts_world *world = bazaar_of(&it, 1);
        for (int tick = 0; tick < TICKS; tick++) {
            run_ticks(world, 1);
            assert_int_equal(metric_of(world, "coins"), 600);
            only_the_living_are_linked_or_grouped(world);
        }
        assert_null(ts_world_warning(world));
        assert_true(metric_of(world, "deals") > 10);
        returned += metric_of(world, "returned");
        ts_world_destroy(world);
    }
    assert_true(returned > 20);
}

TEST(nor_is_one_that_passes_between_two_who_die)
{
    variant it;
    for (int number = 0; variant_at(number, &it); number += 2) {
        ts_world *world = world_of(scenario_of(&it.model, "%s reckless=1", it.settings), 2);
        run_ticks(world, TICKS);
        assert_int_equal(metric_of(world, "coins"), 600);
        assert_non_null(ts_world_warning(world));
        ts_world_destroy(world);
    }
}

TEST(one_hash_on_any_threads)
{
    variant it;
    for (int number = 9; variant_at(number, &it); number++)
        assert_int_equal(hash_after(bazaar_of(&it, number % 4 == 0 ? TS_PER_TILE : 3), TICKS),
                         hash_after(bazaar_of(&it, 1), TICKS));
}

TEST(watched_and_saved_or_not)
{
    variant it;
    for (int number = 0; variant_at(number, &it); number++) {
        ts_world *plain = bazaar_of(&it, 1);
        ts_world *busy = bazaar_of(&it, 1);
        for (int tick = 0; tick < 6; tick++) {
            ts_error error;
            ts_drawing drawing;
            for (uint32_t id = 0; id < 120; id += 17)
                assert_done(ts_world_explain(busy, id, &drawing, &error));
            assert_done(ts_world_drop(plain, 0, (ts_vec){3, 3, 0}, &error));
            assert_done(ts_world_drop(busy, 0, (ts_vec){3, 3, 0}, &error));
            busy = tick % 2 ? saved_and_restored(busy, &it.model) : busy;
            run_ticks(plain, 1);
            run_ticks(busy, 1);
        }
        assert_int_equal(hash_after(busy, 0), hash_after(plain, 0));
    }
}

static atomic_bool cancel;
static atomic_int fuse; /* calls until the tick is cancelled */

static void burn(void)
{
    if (atomic_fetch_sub(&fuse, 1) == 1)
        atomic_store(&cancel, true);
}

static void receive_until_cancelled(ts_context *context, ts_agent *self, const ts_message *message)
{
    burn();
    bazaar_model(BAZAAR_PLANE).receive(context, self, message);
}

/* In the second stage, the links of the first have been made. */
static ts_intent age_until_cancelled(ts_context *context, ts_agent *self)
{
    burn();
    return bazaar_model(BAZAAR_PLANE).stages[1].decide(context, self);
}

TEST(a_tick_cancelled_anywhere_leaves_no_trace)
{
    variant it;
    for (int number = 9; variant_at(number, &it); number += 2) {
        ts_world *plain = bazaar_of(&it, 1);
        variant fused = it;
        fused.model.receive = receive_until_cancelled;
        fused.model.stages[1].decide = age_until_cancelled;
        ts_world *world = bazaar_of(&fused, 2);
        ts_world_oversee(world, (ts_oversight){.cancel = &cancel});
        for (int tick = 0; tick < 5; tick++) {
            ts_error error;
            bool undone;
            atomic_store(&fuse, 1 + 20 * tick);
            assert_failed(ts_world_step_or_undo(world, &undone, &error), "stopped on request");
            assert_true(undone);
            assert_int_equal(ts_world_hash(world), ts_world_hash(plain));
            atomic_store(&cancel, false);
            assert_done(ts_world_step_or_undo(world, &undone, &error));
            run_ticks(plain, 1);
        }
        assert_int_equal(hash_after(world, 0), hash_after(plain, 0));
    }
}
