/* An outbreak from one place, and the layer of when it arrived. */
#include "support/outbreak_scene.h"

#include <stdio.h>

enum {
    ARRIVAL = 3,
    SIDE = 25, /* samples of 10 units, one for each square of the record */
};

static void sample_arrivals(scene *s, double values[SIDE][SIDE])
{
    ts_error error;
    assert_true(ts_world_sample(s->world, ARRIVAL, SIDE, &values[0][0], &error));
}

TEST(the_zombies_start_on_the_open_ground_nearest_to_the_place)
{
    /* The corners, the edges and places in buildings. */
    for (int i = 0; i < 25; i++) {
        int row = i / 5;
        ts_vec share = {i % 5 / 4.0, row / 4.0, 0};
        char settings[100];
        snprintf(settings, sizeof settings, "arity=5 humans=0 zombies=9 start_x=%g start_y=%g",
                 share.x, share.y);
        scene s = scene_from_preset("town", NULL, settings);
        assert_int_equal(scene_metric(&s, METRIC_ZOMBIES), 9);
        for (uint32_t id = 0; id < 9; id++)
            assert_between(ts_length(ts_sub(scene_agent(&s, id).position, ts_scale(share, 250))), 0,
                           45);
        scene_close(&s);
    }
}

TEST(more_zombies_than_cells_still_all_start)
{
    scene s = scene_from_preset("town", NULL, "map=open arity=1 humans=5 zombies=150");
    assert_int_equal(scene_metric(&s, METRIC_ZOMBIES), 150);
    scene_close(&s);
}

TEST(a_street_keeps_the_tick_at_which_a_zombie_first_came)
{
    scene s = scene_from_preset("town", NULL,
                                "map=open arity=5 humans=0 zombies=1 start_x=0.05 start_y=0.05");
    double first[SIDE][SIDE];
    for (int i = 0; i < SIDE * SIDE; i++)
        first[i / SIDE][i % SIDE] = NAN;
    int reached = 0;
    for (int tick = 0; tick <= 400; tick += 4) {
        scene_step(&s, tick > 0 ? 4 : 0);
        ts_vec at = scene_agent(&s, 0).position;
        double *square = &first[(int)(at.y / 10)][(int)(at.x / 10)];
        reached += isnan(*square) != 0;
        *square = isnan(*square) ? tick : *square;
    }
    double layer[SIDE][SIDE];
    sample_arrivals(&s, layer);
    assert_true(reached > 10 && layer[1][1] == 0);
    for (int i = 0; i < SIDE * SIDE; i++) {
        double wanted = first[i / SIDE][i % SIDE];
        double found = layer[i / SIDE][i % SIDE];
        assert_true(found == wanted || (isnan(found) && isnan(wanted)));
    }
    scene_close(&s);
}

TEST(a_street_shows_even_where_a_building_covers_the_middle_of_its_square)
{
    scene s = scene_from_preset("town", "...\n.#.\n...\n",
                                "tile_size=15 tile_cells=3 humans=0 zombies=8");
    double value;
    ts_error error;
    assert_true(ts_world_sample(s.world, ARRIVAL, 1, &value, &error));
    assert_true(value == 0);
    scene_close(&s);
}
