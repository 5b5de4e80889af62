/* What may be amiss with a map: floor that leads nowhere, and doors lost to coarse cells. */
#ifndef TS_SPACE_SURVEY_H
#define TS_SPACE_SURVEY_H

#include "space/clearance.h"
#include "space/fit.h"

typedef struct ts_sealed {
    ts_map *cells; /* as a set; the caller releases it */
    size_t parts;
    ts_point largest; /* a place in the largest part, in cells */
    bool from_exits;  /* it is sealed off from them, and not just from the largest space */
    bool by_slits;    /* some of it only by gaps that are too narrow */
} ts_sealed;

/* Finds the floor with no way to an exit. Where none is marked, an opening in the edge counts if
 * `edge_exits`; failing that, the largest space does. A pocket of under `least` cells is left out,
 * unless an agent is marked there. */
bool ts_find_sealed(const ts_map *map, bool edge_exits, double least, ts_sealed *sealed,
                    ts_error *error);

/* Adds the floor that a body cannot leave, since every gap is too narrow for it. */
bool ts_seal_slits(const ts_map *map, ts_body body, double least, ts_sealed *sealed,
                   ts_error *error);

/* Takes the cells of `other` out, and then any part of under `least` cells. */
bool ts_sealed_subtract(ts_sealed *sealed, const ts_map *other, double least, ts_error *error);

bool ts_map_is_open_at_edge(const ts_map *map);

/* Counts the openings of a map that its cells at that size close. */
bool ts_count_closed_doors(const ts_map *map, const ts_map_size *size, size_t *count,
                           ts_error *error);

#endif
