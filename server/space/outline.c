/*
 * A place is surely indoors if it sees walls nearly all round, and surely outdoors far from them.
 * Both then flood the floor, widest places first, so they meet where it is narrowest: in the doors
 * and windows. This is a watershed of the distance to the walls.
 */
#include "space/outline.h"

#include "runtime/error.h"
#include "space/morphology.h"

#include <stdlib.h>

enum {
    LONGEST_SIDE = 800, /* of the building, in spots */
    STRAIGHT = 5,       /* the length of a step, in the unit of `room` */
    SLANTED = 7,
    MOST_ROOM = 4095,
    RAYS = 16,
    ENCLOSED = 14,  /* rays that end on walls, from a place that is surely indoors */
    SHELTERED = 12, /* the same, if thin lines stop the rest or it is the middle of a room */
};

/* In `sees`, the low half has a bit for each ray that meets a wall, and the high half any ink. */
#define WALL_RAYS 0x0000FFFFU
#define INK_RAYS 0xFFFF0000U

enum {
    UNKNOWN,
    WALL,
    INDOORS,
    OUTDOORS,
};

/* A square of cells. */
typedef struct spot {
    uint32_t sees;
    int32_t next;  /* in its queue, or 0 */
    uint16_t room; /* the distance to the nearest wall */
    uint8_t side;
    bool inked;
} spot;

/* The building with a wide margin, which may reach beyond the map. */
typedef struct site {
    spot *at;
    int width, height, margin; /* in spots */
    int factor;                /* cells along a spot's side */
    ts_cell_box building;
    int32_t first[MOST_ROOM + 1], last[MOST_ROOM + 1]; /* a queue for each `room` */
} site;

static ts_cell_box cells_of(const site *s, int column, int row)
{
    return (ts_cell_box){s->building.column + (column - s->margin) * s->factor,
                         s->building.row + (row - s->margin) * s->factor, s->factor, s->factor};
}

/* Ink beyond the walls' box is a frame or a dimension line, and shelters nothing. */
static void copy_walls(site *s, const ts_map *walls, const ts_map *ink)
{
    for (int row = s->margin; row < s->height - s->margin; row++) {
        for (int column = s->margin; column < s->width - s->margin; column++) {
            spot *here = &s->at[row * s->width + column];
            here->side = ts_map_any_wall(walls, cells_of(s, column, row)) ? WALL : UNKNOWN;
            here->inked = ink && ts_map_any_wall(ink, cells_of(s, column, row));
        }
    }
    for (spot *here = s->at; here < s->at + (size_t)s->width * s->height; here++)
        here->room = here->side == WALL ? 0 : MOST_ROOM;
}

static void come_nearer(spot *here, const spot *other, int step)
{
    if (other->room + step < here->room)
        here->room = (uint16_t)(other->room + step);
}

/* `way` is 1 from the top left, and -1 from the bottom right. */
static void measure_room(site *s, ptrdiff_t way)
{
    ptrdiff_t down = way * s->width;
    for (int row = 1; row < s->height - 1; row++) {
        spot *here = &s->at[(way > 0 ? row : s->height - 1 - row) * (ptrdiff_t)s->width];
        here += way > 0 ? 1 : s->width - 2;
        for (int column = 1; column < s->width - 1; column++, here += way) {
            come_nearer(here, here - way, STRAIGHT);
            come_nearer(here, here - down, STRAIGHT);
            come_nearer(here, here - down - 1, SLANTED);
            come_nearer(here, here - down + 1, SLANTED);
        }
    }
}

static uint32_t stops(const spot *here)
{
    return (here->side == WALL ? WALL_RAYS | INK_RAYS : 0) | (here->inked ? INK_RAYS : 0);
}

/* Half of the rays. Each sees what the spot one step along it does, or the spot that it cuts. */
static void cast_rays(site *s, ptrdiff_t way)
{
    static const int steps[RAYS / 2][4] = {{1, 0, 1, 0},   {2, 1, 1, 0},  {1, 1, 1, 0},
                                           {1, 2, 0, 1},   {0, 1, 0, 1},  {-1, 2, 0, 1},
                                           {-1, 1, -1, 0}, {-2, 1, -1, 0}};
    ptrdiff_t down = way * s->width;
    for (int row = s->margin; row < s->height - s->margin; row++) {
        spot *here = &s->at[(way > 0 ? row : s->height - 1 - row) * (ptrdiff_t)s->width];
        here += way > 0 ? s->margin : s->width - 1 - s->margin;
        for (int column = s->margin; column < s->width - s->margin; column++, here += way) {
            here->sees |= stops(here);
            for (int i = 0; i < RAYS / 2; i++) {
                uint32_t seen = here[-way * steps[i][0] - down * steps[i][1]].sees |
                                stops(&here[-way * steps[i][2] - down * steps[i][3]]);
                here->sees |= seen & (0x10001U << (way > 0 ? i : i + RAYS / 2));
            }
        }
    }
}

static bool is_middle_of_room(const site *s, const spot *here)
{
    for (ptrdiff_t down = -2; down <= 2; down += 2)
        for (int right = -2; right <= 2; right += 2)
            if (here[down * s->width + right].room > here->room)
                return false;
    return true;
}

static bool is_surely_indoors(const site *s, const spot *here)
{
    int walls = __builtin_popcount(here->sees & WALL_RAYS);
    bool shut_in = !here->inked && (here->sees & INK_RAYS) == INK_RAYS;
    return walls >= ENCLOSED || (walls >= SHELTERED && (shut_in || is_middle_of_room(s, here)));
}

/* A spot waits no higher than the flood that reached it. */
static void claim(site *s, int32_t index, uint8_t side, int level)
{
    spot *here = &s->at[index];
    if (here->side != UNKNOWN)
        return;
    level = here->room < level ? here->room : level;
    here->side = side;
    *(s->first[level] ? &s->at[s->last[level]].next : &s->first[level]) = index;
    s->last[level] = index;
}

/* The outermost ring is never queued, so every queued spot has four neighbours. */
static void sow(site *s)
{
    for (int row = 0; row < s->height; row++) {
        for (int column = 0; column < s->width; column++) {
            int32_t index = row * s->width + column;
            int across = column < s->width - 1 - column ? column : s->width - 1 - column;
            int down = row < s->height - 1 - row ? row : s->height - 1 - row;
            int ring = across < down ? across : down;
            if (ring == 0)
                s->at[index].side = OUTDOORS;
            else if (ring == 1)
                claim(s, index, OUTDOORS, MOST_ROOM);
            else if (ring >= s->margin && is_surely_indoors(s, &s->at[index]))
                claim(s, index, INDOORS, MOST_ROOM);
        }
    }
}

static void flood(site *s)
{
    const int32_t steps[] = {-1, 1, -s->width, s->width};
    for (int level = MOST_ROOM; level > 0; level--)
        for (int32_t index = s->first[level]; index; index = s->at[index].next)
            for (int i = 0; i < TS_COUNT(steps); i++)
                claim(s, index + steps[i], s->at[index].side, level);
}

/* A spot with any wall in it was all wall, so the ground is grown back up to the true walls. */
static bool draw_ground(const site *s, const ts_map *walls, ts_map *ground, ts_error *error)
{
    for (int row = s->margin; row < s->height - s->margin; row++)
        for (int column = s->margin; column < s->width - s->margin; column++)
            if (s->at[row * s->width + column].side != OUTDOORS)
                ts_map_fill(ground, cells_of(s, column, row), true);
    ts_map_invert(ground);
    for (int i = 1; i < s->factor; i++) {
        if (!ts_map_thicken(ground, 1, error))
            return false;
        ts_map_blend(ground, TS_EXCEPT, walls, 0, 0);
    }
    return true;
}

ts_map *ts_outline_ground(const ts_map *walls, const ts_map *ink, ts_error *error)
{
    site *s = calloc(1, sizeof *s);
    if (s) {
        ts_cell_box box = s->building = ts_map_box_of_walls(walls);
        s->factor = (box.width > box.height ? box.width : box.height) / LONGEST_SIDE + 1;
        s->margin = (box.width < box.height ? box.width : box.height) / s->factor / 4 + 3;
        s->width = (box.width + s->factor - 1) / s->factor + 2 * s->margin;
        s->height = (box.height + s->factor - 1) / s->factor + 2 * s->margin;
        s->at = calloc((size_t)s->width * s->height, sizeof *s->at);
    }
    if (!s || !s->at) {
        free(s);
        ts_out_of_memory(error);
        return NULL;
    }
    copy_walls(s, walls, ink);
    for (int way = 1; way >= -1; way -= 2) {
        measure_room(s, way);
        cast_rays(s, way);
    }
    sow(s);
    flood(s);
    ts_map *ground = ts_map_allocate(walls->width, walls->height, error);
    ground = ts_map_keep_if(ground, ground && draw_ground(s, walls, ground, error));
    free(s->at);
    free(s);
    return ground;
}
