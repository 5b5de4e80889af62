/*
 * Who stands where, on and around one tile of a lattice.
 *
 * This takes the place of a viewer, and sorts nothing: a cell's number is its index. It lasts for
 * one tile's decide phase, and each of its two tables is built only when a query first needs it.
 */
#ifndef TS_WORLD_LATTICE_LATTICE_H
#define TS_WORLD_LATTICE_LATTICE_H

#include "world/calls/call.h"
#include "world/calls/terrain.h"
#include "world/exchange/mail.h"

/* A square of up to this radius is counted a row at a time, and needs no clipping. */
enum {
    TS_QUICK_RADIUS = 3
};

/* To the cells next to one. The diamond's four come first. */
static const ts_two_values ts_steps[8] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                          {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};

/* Agents have slots: first the tile's own, by index, and then those that others have published. */
typedef struct ts_lattice {
    const ts_turn *turn;
    ts_store store;     /* the tile's */
    ts_mesh_box part;   /* the tile's cells */
    ts_mesh_box window; /* the cells in sight of the tile, which may run over the world's edge */
    ptrdiff_t origin;   /* the index that cell (0, 0) would have in the window */

    /* From the plan, to be at hand. */
    int size[2], sight;
    ts_kinds solid;
    ts_kinds lone; /* the solid kinds, unless a cell holds several */
    int per_cell;  /* how many solid agents it does hold */
    bool periodic;
    double side, per_unit;
    ts_mesh_box inland; /* the cells from which any agent can step every way */
    double simple_step; /* the longest, in cells; -1 among walls or solid agents */
    double *patches;    /* the tile's, if the call may change them */
    ptrdiff_t patch_origin;
    unsigned cold; /* a bit for each layer that is worth prefetching when it is first used */

    int column, row; /* of the current agent */

    /* Slots below `live` are read from the store, so that they show what has happened since the
     * stage began. The others have records. */
    uint32_t live, count;
    const ts_record **records; /* by slot, from `live` on */

    /* By cell: 0 if it has no solid agent. Otherwise 1 + the kind of that agent, or where a cell
     * holds several, how many are there. */
    uint8_t *holders;
    uint32_t held; /* the solid agents in it */

    /* Each cell's agents as a list. These hold and take 1 + a slot, and 0 ends a list. */
    uint32_t *heads, *next, *previous;
    bool linked_back; /* `previous` is filled in only when someone moves */
    ts_kinds listed;  /* exactly the kinds that are in them */
} ts_lattice;

/* `others` are the publications of the tiles around. With `frozen`, the tile's own agents too are
 * seen as they are now for as long as it lasts. These four return false if they gave up. */
bool ts_lattice_open(ts_lattice *lattice, const ts_turn *turn, const ts_mail *others, bool frozen);

/* The same for a decide phase, in which `actors` agents take turns. */
bool ts_lattice_open_to_act(ts_lattice *lattice, const ts_turn *turn, const ts_mail *others,
                            uint32_t actors);

bool ts_lattice_find_holders(ts_lattice *lattice);

/* Lists just these kinds the first time, since most stages ask about no others; and later all. */
bool ts_lattice_make_lists(ts_lattice *lattice, ts_kinds kinds);

static inline bool ts_lattice_lists(ts_lattice *lattice, ts_kinds kinds)
{
    kinds = kinds ? kinds : ~0U;
    return !(kinds & ~lattice->listed) || ts_lattice_make_lists(lattice, kinds);
}

/* Moves a live agent between two cells of the window, in whichever tables there are. */
void ts_lattice_relink(ts_lattice *lattice, uint32_t slot, ptrdiff_t from, ptrdiff_t to);

/* Brings the tables up to date after one of the tile's agents has changed its kind, or been
 * removed. */
bool ts_lattice_rekind(ts_lattice *lattice, uint32_t slot, unsigned old_kind);

/* The queries of calls.h, on a lattice. */
ts_neighbours ts_lattice_near(ts_call *call, ts_query query);
int ts_lattice_nearest(ts_call *call, ts_query query, int k, ts_neighbour *found);
ts_sums ts_lattice_sums(ts_call *call, ts_query query, double close);

static inline void ts_lattice_turn_to(ts_lattice *lattice, double x, double y)
{
    lattice->column = (int)(x * lattice->per_unit);
    lattice->row = (int)(y * lattice->per_unit);
}

/* The index in the tables of one of the tile's own cells. */
static inline ptrdiff_t ts_lattice_own_index(const ts_lattice *lattice, int column, int row)
{
    return lattice->origin + (ptrdiff_t)row * lattice->window.size[0] + column;
}

/* The same for any cell of the world; -1 if it is out of sight. */
static inline ptrdiff_t ts_lattice_index(const ts_lattice *lattice, int column, int row)
{
    const ts_mesh_box *window = &lattice->window;
    if (lattice->periodic) {
        column = window->first[0] + ts_wrap_cell(column - window->first[0], lattice->size[0]);
        row = window->first[1] + ts_wrap_cell(row - window->first[1], lattice->size[1]);
    }
    return ts_mesh_box_holds(window, column, row) ? ts_lattice_own_index(lattice, column, row) : -1;
}

/* Whether one more solid agent would be too many. It needs the `holders`. */
static inline bool ts_lattice_full(const ts_lattice *lattice, ptrdiff_t index)
{
    return lattice->holders[index] >= lattice->per_cell;
}

/* With TS_GONE, if a live agent has been removed. */
static inline unsigned ts_lattice_kind(const ts_lattice *lattice, uint32_t slot)
{
    return slot < lattice->live ? ts_store_kinds(&lattice->store)[slot]
                                : lattice->records[slot - lattice->live]->kind;
}

/* One of its visible columns. */
static inline double ts_lattice_value(const ts_lattice *lattice, uint32_t slot, int column)
{
    return slot < lattice->live ? ts_store_column(&lattice->store, column)[slot]
                                : lattice->records[slot - lattice->live]->column[column];
}

/* Brings the cell `to` into the world, and says whether an agent at `from` can get there. */
static inline bool ts_lattice_reaches(const ts_world *world, ts_vec from, int to[2])
{
    const ts_mesh *mesh = &world->plan.mesh;
    if (!ts_mesh_holds(mesh, to[0], to[1])) {
        if (!world->plan.grid.periodic)
            return false;
        to[0] = ts_wrap_cell(to[0], mesh->size[0]);
        to[1] = ts_wrap_cell(to[1], mesh->size[1]);
    }
    return !world->plan.map || ts_terrain_clear(world, from, ts_mesh_centre(mesh, to[0], to[1]));
}

/* The same for the cell that a finite move points into. */
static inline bool ts_lattice_aim(const ts_world *world, ts_vec from, ts_vec move, int to[2])
{
    const ts_mesh *mesh = &world->plan.mesh;
    to[0] = ts_mesh_cell(mesh, 0, from.x) +
            (int)lrint(fmin(fmax(move.x * mesh->per_unit, -mesh->step), mesh->step));
    to[1] = ts_mesh_cell(mesh, 1, from.y) +
            (int)lrint(fmin(fmax(move.y * mesh->per_unit, -mesh->step), mesh->step));
    return ts_lattice_reaches(world, from, to);
}

#endif
