/* Telling the exits apart. */
#ifndef TS_MODELS_CROWD_FLOOR_EXITS_H
#define TS_MODELS_CROWD_FLOOR_EXITS_H

#include "models/crowd/floor/floor.h"

/* An exit area's number: those come first, in the map's order. */
int crowd_exit_number(const ts_context *context, int area);

/* Gives each goal node its exit's number. After the areas come
 * the other patches of exit, in reading order. `work` holds a number for each node. */
void crowd_number_exits(const ts_context *context, crowd_floor *floor, uint32_t *work);

/* The model's `scenery`: shows the numbers of the exits, and of the lines that have metrics. */
void crowd_label_places(ts_context *context);

#endif
