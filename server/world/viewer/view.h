/* What a viewer has gathered for its tile: everyone in range of it, sorted by kind and by cell. */
#ifndef TS_WORLD_VIEWER_VIEW_H
#define TS_WORLD_VIEWER_VIEW_H

#include "world/message.h"

/* Slots in a vector block. Each column has two readable blocks past its last slot. */
enum {
    TS_LANES = 8
};

/* The cells of one kind. Slots run row by row, so the cells of a row under a query are one run. */
typedef struct ts_cells {
    double corner[2], per_unit[2], last[2]; /* along x and y; `last` is the last cell's number */
    int columns, rows;
    const uint32_t *starts; /* the first slot of each cell, and one past the last */
    double spacing; /* a radius that holds a few of this kind, on average; infinite for one cell */
} ts_cells;

/* In a periodic world an agent may fill several slots, one for each of its images in range. */
typedef struct ts_view {
    uint32_t count;
    double *column[TS_MAX_COLUMNS]; /* the visible ones */
    const ts_record **records;
    uint32_t *own_slots; /* by index on the tile */
    uint32_t *own_order; /* the tile's indices; under synchronous update, by slot */
    uint32_t *twins;     /* ordered update: the slot of an own agent's next image, in a ring */
    uint32_t *hits;      /* room for the answer to one query */
    double *hit_squares;

    double range;     /* queries up to this radius miss nobody */
    double slack;     /* how far rounding or ordered update may put an agent out of its cell */
    ts_kinds present; /* exactly the kinds that have slots */
    ts_cells cells[TS_KIND_LIMIT];
} ts_view;

static inline int ts_cell_of(const ts_cells *cells, int axis, double coordinate)
{
    double cell = (coordinate - cells->corner[axis]) * cells->per_unit[axis];
    int number = (int)ts_lesser(ts_greater(cell, -1), cells->last[axis]);
    return number > 0 ? number : 0;
}

#endif
