/* The built-in city. Streets cut the land in two until it is all lots, so every lot has a street on
 * each side, and any door leads out. */
#include "space/builtin_sketch.h"

enum {
    RING_ROAD = 2,
    STREET = 3,
    AVENUE = 4,
    AVENUE_SPAN = 40, /* land at least this long is cut by an avenue */
    SMALLEST_LOT = 6,
    LARGEST_LOT = 15,
    DOOR = 2,
    TWO_ROOMS = 11, /* a building at least this long has an inner wall */
    LOTS_PER_SQUARE = 6,
    MOST_PENDING = 64, /* a cut leaves at most two thirds, so the largest map needs under 40 */
};

/* Opens a door in a wall that runs down the map, or across it if flipped, away from its ends. */
static void cut_door(ts_sketch *sketch, ts_cell_box wall, bool flip)
{
    int row = wall.row + ts_sketch_pick(sketch, 2, wall.height - DOOR - 2);
    ts_sketch_clear(sketch, ts_box_flip((ts_cell_box){wall.column, row, 1, DOOR}, flip));
}

/* Most buildings have a way through. The rest have one door, and are traps. */
static void draw_building(ts_sketch *sketch, ts_cell_box lot)
{
    ts_sketch_build(sketch, lot);
    ts_sketch_clear(sketch, ts_box_inset(lot, 1));

    int front = ts_sketch_pick(sketch, 0, 3);
    int back = ts_sketch_pick(sketch, 0, 3);
    for (int side = 0; side < 4; side++) {
        bool flip = side % 2 == 1;
        ts_cell_box wall = ts_box_flip(lot, flip);
        wall.column += side < 2 ? 0 : wall.width - 1;
        if (side == front || side == back)
            cut_door(sketch, wall, flip);
    }
}

/* Adds an inner wall with a door, unless it would meet an outer door. */
static void divide_building(ts_sketch *sketch, ts_cell_box lot)
{
    bool flip = lot.height > lot.width;
    ts_cell_box house = ts_box_flip(lot, flip);
    if (house.width < TWO_ROOMS)
        return;
    int column = house.column + ts_sketch_pick(sketch, 4, house.width - 5);
    ts_cell_box near_end = {column, house.row, 1, 1};
    ts_cell_box far_end = {column, house.row + house.height - 1, 1, 1};
    if (!ts_map_any_wall(sketch->map, ts_box_flip(near_end, flip)) ||
        !ts_map_any_wall(sketch->map, ts_box_flip(far_end, flip)))
        return;
    ts_cell_box wall = {column, house.row, 1, house.height};
    ts_sketch_build(sketch, ts_box_flip(wall, flip));
    cut_door(sketch, wall, flip);
}

/* A fountain, and in a large square a tree at each corner. */
static void draw_square(ts_sketch *sketch, ts_cell_box lot)
{
    int width = 2 + lot.width % 2;
    int height = 2 + lot.height % 2;
    ts_sketch_build(sketch, (ts_cell_box){lot.column + (lot.width - width) / 2,
                                          lot.row + (lot.height - height) / 2, width, height});
    if (lot.width < 8 || lot.height < 8)
        return;
    for (int corner = 0; corner < 4; corner++)
        ts_map_set_wall(sketch->map, lot.column + corner % 2 * (lot.width - 1),
                        lot.row + corner / 2 * (lot.height - 1), true);
}

static void draw_lot(ts_sketch *sketch, ts_cell_box lot, int number)
{
    if (number % LOTS_PER_SQUARE == LOTS_PER_SQUARE / 2) {
        draw_square(sketch, lot);
    } else if (lot.width < SMALLEST_LOT || lot.height < SMALLEST_LOT) {
        ts_sketch_build(sketch, lot);
    } else {
        draw_building(sketch, lot);
        divide_building(sketch, lot);
    }
}

/* Runs a street across the longer side of `land`, in its middle third. */
static void cut_street(ts_sketch *sketch, ts_cell_box land, ts_cell_box halves[2])
{
    bool flip = land.height > land.width;
    ts_cell_box first = ts_box_flip(land, flip);
    ts_cell_box second = first;
    int street = first.width >= AVENUE_SPAN ? AVENUE : STREET;
    int usable = first.width - street;
    int least = usable / 3 > SMALLEST_LOT ? usable / 3 : SMALLEST_LOT;
    first.width = ts_sketch_pick(sketch, least, usable - least);
    second.column += first.width + street;
    second.width = usable - first.width;
    halves[0] = ts_box_flip(first, flip);
    halves[1] = ts_box_flip(second, flip);
}

bool ts_sketch_city(ts_sketch *sketch)
{
    ts_cell_box pending[MOST_PENDING];
    pending[0] = ts_box_inset((ts_cell_box){0, 0, sketch->side, sketch->side}, RING_ROAD);
    int lots = 0;
    for (int count = 1; count > 0;) {
        ts_cell_box land = pending[--count];
        if (land.width <= LARGEST_LOT && land.height <= LARGEST_LOT) {
            draw_lot(sketch, land, lots++);
        } else {
            cut_street(sketch, land, &pending[count]);
            count += 2;
        }
    }
    return true;
}
