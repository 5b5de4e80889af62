/* Finding the way, counting those who arrive, and refusing maps that have no way. */
#include "crowds.h"

TEST(a_lone_walker_goes_straight_at_any_angle)
{
    for (int rise = 0; rise <= 30; rise += 10) {
        drawing map = solid_rock(50, 40);
        paint(&map, (ts_cell_box){1, 1, 48, 38}, '.');
        paint(&map, (ts_cell_box){4, 4, 1, 1}, 'H');
        paint(&map, (ts_cell_box){44, 4 + rise, 1, 1}, 'E');
        ts_world *world = world_of(on_map(crowd_of("agents=0 speed=1 noise=0"), map.text), 1);
        assert_true(evacuates(world, 60));
        /* To the near corner of the exit, and the time to get going. Eight ways would add up to 8%.
         */
        double straight = hypot(19.75, fmax(0.5 * rise - 0.25, 0)) + 0.35;
        assert_between(metric_of(world, "evacuation_time"), straight - 0.1, 1.02 * straight);
        ts_world_destroy(world);
    }
}

TEST(each_takes_the_exit_nearest_on_foot)
{
    const char *map = "################\n"
                      "#E.#H.........E#\n"
                      "#..#...........#\n"
                      "#..#...........#\n"
                      "#..#...........#\n"
                      "#..#...........#\n"
                      "#H.............#\n"
                      "#..............#\n"
                      "################\n";
    for (int w = 0; w < TS_COUNT(walkers); w++) {
        ts_world *world = world_of(on_map(crowd_of("agents=0 walker=%s", walkers[w]), map), 1);
        run_ticks(world, (int)(1.5 / ts_world_layout(world)->tick_seconds));
        census all = census_of(world);
        assert_true(all.at[0].position.x > 3);
        assert_true(all.at[1].position.x < 1.5);
        free(all.at);
        assert_true(evacuates(world, 10));
        assert_true(metric_of(world, "exit_1") == 1 && metric_of(world, "exit_2") == 1);
        ts_world_destroy(world);
    }
}

TEST(the_trapped_are_counted_and_do_not_hold_up_the_end)
{
    const char *map = "##############\n"
                      "#H.#........E#\n"
                      "#.H#........E#\n"
                      "#..#..H.....E#\n"
                      "##############\n";
    for (int w = 0; w < TS_COUNT(walkers); w++) {
        ts_world *world = world_of(on_map(crowd_of("agents=4 walker=%s", walkers[w]), map), 1);
        assert_true(metric_of(world, "trapped") == 2);
        assert_between(metric_of(world, "density"), 5 / 6.75 - 1e-9, 5 / 6.75 + 1e-9);
        assert_true(isnan(metric_of(world, "evacuation_time")));
        assert_true(evacuates(world, 30));
        assert_string_equal(ts_world_outcome(world),
                            "People are trapped with no way out; the others have left");
        assert_true(isnan(metric_of(world, "evacuation_time")));
        assert_true(metric_of(world, "arrived") == 5);
        assert_true(metric_of(world, "remaining") == 2);
        ts_world_destroy(world);
    }
}

TEST(a_crack_is_no_way_out)
{
    for (int width = 1; width <= 4; width += 3) {
        drawing map = solid_rock(40, 20);
        paint(&map, (ts_cell_box){1, 1, 38, 18}, '.');
        paint(&map, (ts_cell_box){20, 1, 3, 18}, '#');
        paint(&map, (ts_cell_box){20, 8, 3, width}, '.');
        paint(&map, (ts_cell_box){38, 1, 1, 18}, 'E');
        paint(&map, (ts_cell_box){10, 10, 1, 1}, 'H');
        paint(&map, (ts_cell_box){30, 10, 1, 1}, 'H');
        ts_world *world = world_of(on_map(crowd_of("agents=0 tile_cells=50"), map.text), 1);
        assert_true(evacuates(world, 60));
        assert_true(metric_of(world, "trapped") == (width == 1));
        ts_world_destroy(world);
    }
}

TEST(one_put_down_by_hand_leaves_too)
{
    ts_error error;
    for (int w = 0; w < TS_COUNT(walkers); w++) {
        ts_world *world = world_of(crowd_of("agents=0 map=open arity=1 walker=%s", walkers[w]), 1);
        for (int i = 0; i < 4; i++)
            assert_done(ts_world_drop(world, 0, (ts_vec){2.01, 2.49, 0}, &error));
        assert_true(evacuates(world, 20));
        assert_true(metric_of(world, "arrived") == 4);
        ts_world_destroy(world);
    }
}

TEST(the_inspector_draws_the_way_to_the_exit)
{
    const char *map = "#######\n#H.#.E#\n#..#..#\n#.....#\n#.....#\n#######\n";
    ts_world *world = world_of(on_map(crowd_of("agents=0"), map), 1);
    ts_error error;
    ts_drawing figures;
    assert_done(ts_world_explain(world, 0, &figures, &error));
    ts_vec at = {0.75, 0.75, 0};
    for (size_t i = 0; i < figures.count; i++) {
        if (figures.at[i].shape == TS_PATH) {
            assert_true(plainly_clear(world, at, figures.at[i].at));
            at = figures.at[i].at;
        }
    }
    assert_int_equal(ts_map_mark(ts_world_map(world), (int)(2 * at.x), (int)(2 * at.y)), 'E');
    ts_world_destroy(world);
}

TEST(the_density_maps_remember_the_queue)
{
    enum {
        SIDE = 20, /* a sample for each cell */
        PEAK = 2,
        MEAN = 3,
    };
    drawing map = solid_rock(SIDE, SIDE);
    paint(&map, (ts_cell_box){1, 1, 12, 18}, '.');
    paint(&map, (ts_cell_box){14, 1, 5, 18}, '.');
    paint(&map, (ts_cell_box){12, 0, 1, 1}, 'E');
    ts_world *world = world_of(on_map(crowd_of("agents=40"), map.text), 1);
    assert_true(evacuates(world, 90));
    ts_error error;
    double peak[SIDE][SIDE];
    double mean[SIDE][SIDE];
    assert_done(ts_world_sample(world, PEAK, SIDE, &peak[0][0], &error));
    assert_done(ts_world_sample(world, MEAN, SIDE, &mean[0][0], &error));
    assert_between(peak[2][12], 3, metric_of(world, "peak_density"));
    assert_between(mean[2][12], 2, peak[2][12] - 0.1);
    assert_between(mean[17][2], 0, 0.3);
    /* Nothing in the wall, and nobody behind it. */
    assert_true(isnan(peak[2][13]) && peak[2][14] == 0);
    ts_world_destroy(world);
}

TEST(hopeless_scenarios_are_refused)
{
    static const struct {
        const char *settings, *map, *words;
    } cases[] = {
        {"", "####\n#..#\n####\n", "no exit"},
        {"", "#######\n#...#E#\n#######\n", "nobody can reach"},
        {"agents=0", "#######\n#.H.#E#\n#######\n", "nobody can reach"},
        {"agents=9", "#######\n#....E#\n#######\n", "not 9"},
        {"agents=0 walker=cellular unstick=false routes=shortest method=coarse tile_size=1",
         "#########\n#.......E\n#########\n", "no exit"},
        {"goal=cross", "####\n#..#\n####\n", "at least 3 m"},
        {"goal=circle", "#########\n#.......#\n#########\n", "needs a ring"},
        {"tile_size=500", "..\n..\n", "in metres"},
        {"walker=social-force force_step=0.05", "..\n..\n", "time_step of at most"},
    };
    for (int i = 0; i < TS_COUNT(cases); i++) {
        ts_error error;
        ts_scenario *scenario = on_map(crowd_of("agents=1 %s", cases[i].settings), cases[i].map);
        assert_refused(ts_world_create(scenario, (ts_world_options){.threads = 1}, &error),
                       cases[i].words);
        ts_scenario_destroy(scenario);
    }
}

/* A crowd before the exit at the left end of a long hall, whose far end is empty. */
static ts_world *long_hall(const char *search)
{
    drawing map = solid_rock(60, 12);
    paint(&map, (ts_cell_box){3, 1, 56, 10}, '.');
    paint(&map, (ts_cell_box){1, 5, 2, 2}, '.');
    paint(&map, (ts_cell_box){1, 5, 1, 2}, 'E');
    paint(&map, (ts_cell_box){6, 2, 5, 8}, 'H');
    return world_of(on_map(crowd_of("agents=0 route_search=%s", search), map.text), 1);
}

TEST(a_search_that_ends_early_changes_no_step)
{
    ts_world *whole = long_hall("whole-floor");
    ts_world *early = long_hall("as-needed");
    bool boards_differed = false;
    for (int second = 0; second < 60 && !ts_world_outcome(whole); second++) {
        run_ticks(whole, 20);
        run_ticks(early, 20);
        census wanted = census_of(whole);
        census got = census_of(early);
        for (uint32_t id = 0; id < wanted.ids; id++) {
            assert_int_equal(got.at[id].kind, wanted.at[id].kind);
            assert_true(wanted.at[id].kind < 0 ||
                        ts_length(ts_sub(got.at[id].position, wanted.at[id].position)) == 0);
        }
        boards_differed |= ts_world_hash(whole) != ts_world_hash(early);
        free(wanted.at);
        free(got.at);
    }
    assert_true(boards_differed);
    assert_true(metric_of(early, "arrived") == 40);
    ts_world_destroy(whole);
    ts_world_destroy(early);
}

TEST(one_put_down_beyond_the_search_sets_off_at_once)
{
    ts_world *world = long_hall("as-needed");
    ts_error error;
    run_ticks(world, 81);
    assert_done(ts_world_drop(world, 0, (ts_vec){28, 3, 0}, &error));
    run_ticks(world, 30);
    census all = census_of(world);
    assert_between(all.at[40].position.x, 25.9, 26.7);
    free(all.at);
    assert_true(evacuates(world, 60));
    assert_true(metric_of(world, "arrived") == 41);
    ts_world_destroy(world);
}
