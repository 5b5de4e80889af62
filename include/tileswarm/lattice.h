/*
 * Lattices: worlds whose agents stand on cells.
 *
 * In a model with `lattice` set, the cells are the map's, or without a map squares of side 1. They
 * are also its patches. An agent stands at the centre of its cell. A cell holds one solid agent at
 * most, and any number of others. A move ends on the cell that it points into; if that is held, or
 * behind a wall or the world's edge, the agent stays. `max_move` counts along each axis. The
 * queries of calls.h work too.
 *
 * With a `capacity` in the layout, a cell holds up to that many agents of any kinds. They all then
 * follow the rules of solid agents, and a cell counts as held once it is full.
 *
 * Under `shuffled` and `ordered` update a move within a tile is made at once, so a world of one
 * tile is the classic sequential simulation. Without a map, a lattice of up to 128 x 128 gets one.
 * These functions are for `decide` and `explain`.
 */
#ifndef TILESWARM_LATTICE_H
#define TILESWARM_LATTICE_H

#include <tileswarm/model.h>

/* The cells around an agent, with its own. */
typedef enum ts_vicinity {
    TS_SQUARE,  /* Moore's: 8 others at radius 1 */
    TS_DIAMOND, /* von Neumann's: 4 others */
} ts_vicinity;

/* The other agents of these kinds within `radius` cells, whatever the walls. At radius 0 they are
 * those on the same cell. So many cells must fit in the layout's `range`. The list is valid until
 * the next ts_around or ts_near. */
TS_API ts_neighbours ts_around(ts_context *context, ts_vicinity shape, int radius, ts_kinds kinds);

/* How many those are. Several times faster. */
TS_API int ts_count_around(ts_context *context, ts_vicinity shape, int radius, ts_kinds kinds);

typedef struct ts_cell_list {
    const ts_vec *offset; /* of each cell from the agent's own, row by row */
    int count;
} ts_cell_list;

/* The other cells within `radius` that are not walls. With `only_free`, just those that are not
 * held; where nothing is solid and there is no capacity, just the empty ones. The list is valid
 * until the next ts_cells_around. */
TS_API ts_cell_list ts_cells_around(ts_context *context, ts_vicinity shape, int radius,
                                    bool only_free);

/* Makes a move in the middle of a turn, so that `self` and later queries are on the new cell. It
 * does nothing and returns false unless agents act in turn, and that cell is on the same tile and
 * can be entered. The move may then still go in the intent. */
TS_API bool ts_move_now(ts_context *context, ts_agent *self, ts_vec move);

/* A move to one of the 8 or 4 cells next to the agent's, drawn evenly from those that it can
 * enter; or no move if there is none. */
TS_API ts_vec ts_random_step(ts_context *context, ts_vicinity shape);

/* Two ready-made `decide`s, which only take such a step. Without walls and solid agents the order
 * of turns cannot matter in their stage, and the engine runs it many times faster than any other.
 * On several tiles the hash differs from that of the same rule by hand, but not the statistics. */
TS_API ts_intent ts_wander_square(ts_context *context, ts_agent *self);
TS_API ts_intent ts_wander_diamond(ts_context *context, ts_agent *self);

/* In place of the intent's move, takes the agent to a cell drawn evenly from all in the world that
 * have no wall and no solid agent. With several tiles, or under synchronous update, all who jump
 * leave together at the stage's end, and so may land on each other's cells. */
TS_API void ts_jump(ts_context *context);

/* Agents on one cell act one at a time, in random order unless the update is `ordered`. So these
 * two need no claim: they take effect at once, and nothing is taken twice. */

/* Removes one other agent of these kinds from the agent's cell, drawn evenly, and copies it to
 * `taken` unless that is NULL. False if there is none. */
TS_API bool ts_take_agent(ts_context *context, ts_kinds kinds, ts_agent *taken);

/* Takes `amount` from the patch under the agent. False, and takes nothing, if it holds less. */
TS_API bool ts_take_patch(ts_context *context, int patch, double amount);

#endif
