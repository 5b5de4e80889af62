/*
 * Who stands where, on and around one tile of a lattice.
 *
 * This takes the place of a viewer, and sorts nothing: a cell's number is its index. It lasts for
 * one tile's decide phase, and each of its two tables is built only when a query first needs it.
 */
#ifndef TS_WORLD_LATTICE_LATTICE_H
#define TS_WORLD_LATTICE_LATTICE_H

#include "world/call.h"
#include "world/mail.h"
#include "world/terrain.h"

/* Agents have slots: first the tile's own, by index, and then those that others have published. */
typedef struct ts_lattice {
    const ts_turn *turn;
    ts_store store;     /* the tile's */
    ts_mesh_box window; /* the cells in sight of the tile. On a torus it may run over the edge. */
    int size[2];        /* of the world */

    /* Slots below `live` are read from the store, so that they show what has happened since the
     * stage began. The others have records. */
    uint32_t live, count;
    const ts_record **records; /* by slot, from `live` on */

    uint8_t *holders; /* by cell: 1 + the kind of the solid agent there, or 0 */
    uint32_t held;    /* how many are not 0 */

    /* Each cell's agents as a list. These hold and take 1 + a slot, and 0 ends a list. */
    uint32_t *heads, *next, *previous;
} ts_lattice;

/* `others` are the publications of the tiles around. With `frozen`, the tile's own agents too are
 * seen as they are now for as long as it lasts. These three return false if they gave up. */
bool ts_lattice_open(ts_lattice *lattice, const ts_turn *turn, const ts_mail *others, bool frozen);
bool ts_lattice_find_holders(ts_lattice *lattice);
bool ts_lattice_make_lists(ts_lattice *lattice);

/* Moves a live agent between two cells of the window, in whichever tables there are. */
void ts_lattice_relink(ts_lattice *lattice, uint32_t slot, ptrdiff_t from, ptrdiff_t to);

/* The index in the tables of a cell of the world, or -1 if it is out of sight. */
static inline ptrdiff_t ts_lattice_index(const ts_lattice *lattice, int column, int row)
{
    const ts_mesh_box *window = &lattice->window;
    column -= window->first[0];
    row -= window->first[1];
    column += column < 0 ? lattice->size[0] : 0;
    row += row < 0 ? lattice->size[1] : 0;
    return column < window->size[0] && row < window->size[1]
               ? (ptrdiff_t)row * window->size[0] + column
               : -1;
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
    double most = mesh->step;
    /* Shifted to be positive, so that the cast rounds down. */
    double across = ts_lesser(ts_greater(move.x * mesh->per_unit, -most), most) + (most + 0.5);
    double down = ts_lesser(ts_greater(move.y * mesh->per_unit, -most), most) + (most + 0.5);
    to[0] = (int)(from.x * mesh->per_unit) + (int)across - mesh->step;
    to[1] = (int)(from.y * mesh->per_unit) + (int)down - mesh->step;
    return ts_lattice_reaches(world, from, to);
}

#endif
