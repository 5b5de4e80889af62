/* The built-in maze: a depth-first tree of passages between square rooms, and a few shortcuts. */
#include "space/builtin_sketch.h"

#include <stdlib.h>

enum {
    SHORTCUT_PERCENT = 10, /* of the walls that the tree leaves standing */
    VISITED = 1,
    OPEN_EAST = 2,
    OPEN_SOUTH = 4,
};

typedef struct maze {
    ts_sketch *sketch;
    int side;       /* in rooms */
    uint8_t *rooms; /* flags, row by row */
} maze;

/* A room and its wall take 4.5 cells on average, so corridors are 3 or 4 wide. */
static int rooms_along(int cells)
{
    int rooms = (2 * (cells + 1) + 4) / 9;
    if (4 * rooms > cells + 1)
        rooms--;
    return rooms < 2 ? 2 : rooms;
}

/* One of a room's unvisited neighbours, or -1. */
static int pick_unvisited(const maze *m, int room)
{
    int column = room % m->side;
    int row = room / m->side;
    const bool exists[] = {column > 0, column + 1 < m->side, row > 0, row + 1 < m->side};
    const int neighbours[] = {room - 1, room + 1, room - m->side, room + m->side};
    int choices[TS_COUNT(neighbours)];
    int count = 0;
    for (int i = 0; i < TS_COUNT(neighbours); i++)
        if (exists[i] && !(m->rooms[neighbours[i]] & VISITED))
            choices[count++] = neighbours[i];
    return count > 0 ? choices[ts_sketch_pick(m->sketch, 0, count - 1)] : -1;
}

/* `trail` has a place for every room. */
static void dig_tree(const maze *m, int *trail)
{
    int depth = 1;
    trail[0] = 0;
    m->rooms[0] = VISITED;
    while (depth > 0) {
        int room = trail[depth - 1];
        int next = pick_unvisited(m, room);
        if (next < 0) {
            depth--;
            continue;
        }
        m->rooms[next] |= VISITED;
        m->rooms[next < room ? next : room] |= abs(next - room) == 1 ? OPEN_EAST : OPEN_SOUTH;
        trail[depth++] = next;
    }
}

/* A maze of only a few rooms has no wall to spare for a shortcut. */
static bool wall_stands(const maze *m, int room, int opening)
{
    if (m->rooms[room] & opening)
        return false;
    return m->side < 4 || ts_sketch_pick(m->sketch, 1, 100) > SHORTCUT_PERCENT;
}

static void build_walls(const maze *m, int column, int row)
{
    int left = ts_sketch_divide(m->sketch, column, m->side);
    int right = ts_sketch_divide(m->sketch, column + 1, m->side);
    int top = ts_sketch_divide(m->sketch, row, m->side);
    int bottom = ts_sketch_divide(m->sketch, row + 1, m->side);
    if (wall_stands(m, row * m->side + column, OPEN_EAST))
        ts_sketch_build(m->sketch, (ts_cell_box){right, top, 1, bottom - top + 1});
    if (wall_stands(m, row * m->side + column, OPEN_SOUTH))
        ts_sketch_build(m->sketch, (ts_cell_box){left, bottom, right - left + 1, 1});
}

bool ts_sketch_maze(ts_sketch *sketch)
{
    maze m = {.sketch = sketch, .side = rooms_along(sketch->side)};
    size_t count = (size_t)m.side * (size_t)m.side;
    m.rooms = calloc(count, sizeof *m.rooms);
    int *trail = malloc(count * sizeof *trail);
    bool allocated = m.rooms && trail;
    if (allocated) {
        dig_tree(&m, trail);
        for (int row = 0; row < m.side; row++)
            for (int column = 0; column < m.side; column++)
                build_walls(&m, column, row);
    }
    free(trail);
    free(m.rooms);
    return allocated;
}
