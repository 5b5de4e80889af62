/* Each rank holds a compact part of the tiles, and tiles move as the agents do. */
#include "support/local_cluster.h"
#include "support/probe.h"
#include "world/ranks/division.h"

enum {
    RANKS = 8
};

static ts_intent drift(ts_context *context, ts_agent *self)
{
    (void)self;
    return (ts_intent){.move = ts_random_direction(context)};
}

static bool fill_a_corner(ts_context *context, ts_error *error)
{
    (void)error;
    for (size_t i = 0; i < context->layout->count[GHOST]; i++)
        ts_place(context, GHOST, (ts_vec){400 * ts_random(context), 400 * ts_random(context), 0});
    return true;
}

static ts_scenario *cornered(const ts_model *model, int ghosts)
{
    return scenario_of(model, "width=1000 height=1000 range=0.01 arity=20 ghosts=%d", ghosts);
}

/* Two thirds of these are several rounds' worth. */
TEST(a_large_part_moves_to_the_other_ranks_with_the_same_hash)
{
    ts_model model = probe_model(drift, false, false);
    model.populate = fill_a_corner;
    ts_cluster *cluster = local_cluster(3, &model);
    ts_world *world = world_on(cluster, cornered(&model, 60000), 1);
    run_ticks(world, 1);
    size_t held = 0;
    for (uint32_t i = 0; i < world->own.count; i++)
        held += ts_own_tile(world, i)->store.count;
    assert_in_range(held, 19000, 21000);
    assert_int_equal(hash_after(world, 1), hash_after(world_of(cornered(&model, 60000), 2), 2));
    cluster->leave(cluster);
}

TEST(no_tiles_move_for_a_few_agents_on_a_large_site)
{
    ts_model model = probe_model(drift, false, false);
    model.populate = fill_a_corner;
    ts_cluster *cluster = local_cluster(2, &model);
    ts_world *world = world_on(cluster, cornered(&model, 5), 1);
    run_ticks(world, 2);
    assert_int_equal(world->own.count, 200);
    ts_world_destroy(world);
    cluster->leave(cluster);
}

/* Counts each rank's tiles, and the sides at which they meet another's on a torus. */
static void measure_parts(const ts_world *world, int *tiles, int *sides)
{
    const ts_grid *grid = &world->plan.grid;
    for (int row = 0; row < grid->used[1]; row++) {
        for (int column = 0; column < grid->used[0]; column++) {
            int tile = row * grid->arity + column;
            int own = ts_rank_holding(world, tile);
            int right = ts_rank_holding(world, tile - column + (column + 1) % grid->used[0]);
            int below = ts_rank_holding(world, (row + 1) % grid->used[1] * grid->arity + column);
            tiles[own]++;
            sides[own] += (right != own) + (below != own);
            sides[right] += right != own;
            sides[below] += below != own;
        }
    }
}

/* Sides just past a power of two leave a row over. A square has 4 times the root of its area
 * in sides, and such a row would have 11. */
TEST(no_part_is_a_strip)
{
    static const int shapes[][2] = {{17, 17}, {33, 33}, {66, 66}, {40, 17}, {9, 65}, {31, 31}};
    ts_model model = probe_model(drift, false, false);
    ts_cluster *cluster = local_cluster(RANKS, &model);
    for (int i = 0; i < TS_COUNT(shapes); i++) {
        int wide = shapes[i][0];
        int high = shapes[i][1];
        ts_world *world = world_on(cluster,
                                   scenario_of(&model, "width=%d height=%d arity=%d", 4 * wide,
                                               4 * high, wide > high ? wide : high),
                                   1);
        int tiles[RANKS] = {0};
        int sides[RANKS] = {0};
        measure_parts(world, tiles, sides);
        for (int rank = 0; rank < RANKS; rank++) {
            assert_in_range(tiles[rank], wide * high / RANKS, wide * high / RANKS + 1);
            assert_in_range(sides[rank], 1, (int)(6.5 * sqrt(tiles[rank])));
        }
        ts_world_destroy(world);
    }
    cluster->leave(cluster);
}
