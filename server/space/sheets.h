/* Where a building's sheets lie in its atlas. Hashes depend on this, so it can never change. */
#ifndef TS_SPACE_SHEETS_H
#define TS_SPACE_SHEETS_H

#include "space/building.h"

/* The area of the boxes around all sheets, in square metres. */
double ts_sheets_area(const ts_building *building);

/* The side, in cells, of the squares of which sheets are made. */
int ts_sheets_block(double cell);

/* Returns the atlas's columns and rows, which may be past any limit. Unless they are, or `sheets`
 * is NULL, it fills in each sheet's box and shift. */
ts_point ts_sheets_arrange(const ts_building *building, double cell, ts_sheet *sheets);

#endif
