/* The outline of a building whose outer wall has doors and windows of any width. */
#ifndef TS_SPACE_OUTLINE_H
#define TS_SPACE_OUTLINE_H

#include "space/map.h"

/* The free cells that lie outside it, as a set. `ink` is all that was drawn, thin lines included,
 * or NULL. */
ts_map *ts_outline_ground(const ts_map *walls, const ts_map *ink, ts_error *error);

#endif
