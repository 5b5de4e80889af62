#include "maps/dice.h"
#include "space/builtin_maps.h"
#include "space/regions.h"

static ts_map *draw(const char *name, int arity, int tile_cells)
{
    ts_error error;
    ts_map *map = ts_builtin_map_draw(ts_builtin_map_find(name), arity, tile_cells, &error);
    assert_non_null(map);
    assert_int_equal(map->width, arity * tile_cells);
    assert_int_equal(map->height, arity * tile_cells);
    return map;
}

static void check_every_map(int arity, int tile_cells)
{
    for (int i = 0; ts_builtin_map_at(i); i++) {
        const char *name = ts_builtin_map_at(i)->name;
        ts_map *map = draw(name, arity, tile_cells);
        size_t cells = (size_t)map->width * (size_t)map->height;
        bool has_walls = i > 0 && map->width >= 5;
        if ((map->blocked > 0) != has_walls || 2 * map->blocked > cells)
            fail_msg("%s, %d x %d: %zu walls", name, arity, tile_cells, map->blocked);
        ts_regions floor;
        if (!ts_regions_find(map, false, &floor, &(ts_error){0}) || floor.count != 1 ||
            ts_map_wall(map, 0, 0))
            fail_msg("%s, %d x %d: free space is not connected", name, arity, tile_cells);
        ts_regions_free(&floor);
        ts_map_release(map);
    }
}

TEST(free_space_is_connected_at_any_size)
{
    for (int tile_cells = 1; tile_cells <= 130; tile_cells++)
        for (int arity = 1; arity * tile_cells <= 130; arity++)
            check_every_map(arity, tile_cells);
    check_every_map(64, 10);
    check_every_map(TS_MAX_ARITY, 1);
}

/* Results depend on these walls, so a change to a drawing must be meant. */
TEST(drawings_stay_the_same)
{
    const struct {
        const char *name;
        size_t small, largest;
    } walls[] = {
        {"open", 0, 0},          {"blocks", 389, 3737810}, {"cardinal", 136, 16704},
        {"grid", 256, 3400705},  {"maze", 422, 5333881},   {"city", 443, 4463611},
        {"town", 822, 10920094},
    };
    for (int i = 0; i < TS_COUNT(walls); i++) {
        assert_string_equal(ts_builtin_map_at(i)->name, walls[i].name);
        ts_map *small = draw(walls[i].name, 5, 10);
        ts_map *largest = draw(walls[i].name, TS_MAX_ARITY, 10);
        assert_int_equal(small->blocked, walls[i].small);
        assert_int_equal(largest->blocked, walls[i].largest);
        ts_map_release(small);
        ts_map_release(largest);
    }
    assert_null(ts_builtin_map_at(TS_COUNT(walls)));
    assert_null(ts_builtin_map_find("labyrinth"));
}

static bool is_free_square(const ts_map *map, int column, int row, int side)
{
    return column >= 0 && row >= 0 && column + side <= map->width && row + side <= map->height &&
           !ts_map_any_wall(map, (ts_cell_box){column, row, side, side});
}

static bool in_free_square(const ts_map *map, int column, int row, int side)
{
    for (int i = 0; i < side * side; i++)
        if (is_free_square(map, column - i % side, row - i / side, side))
            return true;
    return false;
}

TEST(maze_corridors_are_three_cells_wide_or_more)
{
    for (int side = 7; side <= 100; side++) {
        ts_map *map = draw("maze", side, 1);
        for (int row = 0; row < side; row++)
            for (int column = 0; column < side; column++)
                if (!ts_map_wall(map, column, row) && !in_free_square(map, column, row, 3))
                    fail_msg("side %d: narrow at %d,%d", side, column, row);
        ts_map_release(map);
    }
}

/* A side of 53 has 12 x 12 rooms, 4.5 cells apart. A tree of them would have 143 passages. */
TEST(the_maze_has_loops_and_dead_ends)
{
    ts_map *map = draw("maze", 53, 1);
    int exits = 0;
    int dead_ends = 0;
    for (int room = 0; room < 144; room++) {
        int left = room % 12 * 9 / 2;
        int top = room / 12 * 9 / 2;
        int right = (room % 12 + 1) * 9 / 2 - 1;
        int bottom = (room / 12 + 1) * 9 / 2 - 1;
        int walls = ts_map_wall(map, left - 1, top) + ts_map_wall(map, left, top - 1) +
                    ts_map_wall(map, right, top) + ts_map_wall(map, left, bottom);
        exits += 4 - walls;
        dead_ends += walls == 3;
    }
    assert_in_range(exits / 2 - 143, 5, 30);
    assert_in_range(dead_ends, 5, 40);
    ts_map_release(map);
}

TEST(a_side_past_the_limit_is_refused)
{
    ts_error error;
    assert_null(ts_builtin_map_draw(ts_builtin_map_find("city"), 512, 11, &error));
    assert_null(ts_builtin_map_draw(ts_builtin_map_find("city"), 65536, 65537, &error));
    assert_int_equal(error.status, TS_BAD_INPUT);
}
