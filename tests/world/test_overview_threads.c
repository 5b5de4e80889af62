/* Ranks answer for a whole world as one process does, and send rank 0 no more as it grows. */
#include "support/local_cluster.h"
#include "support/probe.h"
#include "world/overview.h"

#include <stdlib.h>

enum {
    SIDE = 8,
    SQUARES = SIDE * SIDE,
    ARITY = 6,
};

static const ts_squares grid = {{0, 0, 96, 96}, 12, SIDE, SIDE};

static ts_intent die_if_odd(ts_context *context, ts_agent *self)
{
    if (self->id % 2) {
        ts_record_death(context);
        ts_remove(context);
    }
    return (ts_intent){0};
}

static ts_scenario *plain(const ts_model *model, int ghosts)
{
    return scenario_of(model, "width=96 height=96 range=0.01 move=0 arity=%d red=3 ghosts=%d",
                       ARITY, ghosts);
}

static int square_under(ts_vec at)
{
    return (int)(at.y / grid.side) * SIDE + (int)(at.x / grid.side);
}

TEST(agents_and_deaths_are_counted_in_their_squares)
{
    ts_model model = probe_model(die_if_odd, false, false);
    ts_cluster *cluster = local_cluster(3, &model);
    for (int divided = 0; divided < 2; divided++) {
        ts_world *world = world_on(divided ? cluster : NULL, plain(&model, 900), 2);
        census before = census_of(world);
        uint32_t living[2][3 * SQUARES] = {0};
        float dead[2][SQUARES] = {0};
        for (uint32_t id = 0; id < before.ids; id++) {
            int square = square_under(before.at[id].position);
            living[0][before.at[id].kind * SQUARES + square] += id % 2 == 0;
            dead[0][square] += (float)(id % 2);
        }
        run_ticks(world, 1);
        ts_world_count_agents(world, grid, living[1]);
        ts_world_count_deaths(world, grid, dead[1]);
        assert_memory_equal(living[0], living[1], sizeof living[0]);
        assert_memory_equal(dead[0], dead[1], sizeof dead[0]);

        run_ticks(world, 1);
        ts_world_count_deaths(world, grid, dead[1]);
        assert_memory_equal(dead[0], dead[1], sizeof dead[0]);
        free(before.at);
        ts_world_destroy(world);
    }
    cluster->leave(cluster);
}

TEST(a_search_lists_only_the_tiles_that_hold_what_it_wants)
{
    ts_model model = probe_model(die_if_odd, false, false);
    ts_cluster *cluster = local_cluster(3, &model);
    ts_world *world = world_on(cluster, plain(&model, 900), 1);
    uint32_t tiles[ARITY * ARITY + 1];
    ts_found reds = ts_world_search(world, (ts_search){TS_EVERYWHERE, TS_KIND(RED), 3}, tiles);
    assert_int_equal(reds.agents, 3);
    assert_in_range(reds.tiles, 1, 3);
    assert_true(ts_world_search(world, (ts_search){TS_EVERYWHERE, .most = 10}, tiles).agents > 10);

    ts_found middle = ts_world_search(world, (ts_search){{33, 33, 63, 63}, .most = 900}, tiles);
    assert_int_equal(middle.tiles, 4);
    assert_memory_equal(tiles, ((uint32_t[]){14, 15, 20, 21}), 4 * sizeof *tiles);
    ts_world_destroy(world);
    cluster->leave(cluster);
}

static size_t bytes_of_a_deadly_tick(ts_cluster *cluster, const ts_model *model, int ghosts)
{
    ts_world *world = world_on(cluster, plain(model, ghosts), 1);
    size_t before = bytes_sent_in(cluster);
    run_ticks(world, 1);
    ts_world_count_deaths(world, grid, (float[SQUARES]){0});
    size_t sent = bytes_sent_in(cluster) - before;
    ts_world_destroy(world);
    return sent;
}

TEST(ten_times_the_deaths_send_hardly_more)
{
    ts_model model = probe_model(die_if_odd, false, false);
    ts_cluster *cluster = local_cluster(2, &model);
    size_t few = bytes_of_a_deadly_tick(cluster, &model, 2000);
    assert_in_range(bytes_of_a_deadly_tick(cluster, &model, 20000), 1, few * 3 / 2);
    cluster->leave(cluster);
}
