/*
 * Adding up the tiles' reports over ranks. For every rank at once.
 *
 * A sum must go in the reading order of the tiles, which crosses each rank's part many times. So
 * each rank audits one band of rows, is sent the reports of that band, and passes the running sums
 * on to the next. No rank then holds more reports as the world and the ranks grow together.
 *
 * A model that looks at far tiles' reports has them all copied to every rank instead.
 */
#ifndef TS_WORLD_RANKS_CENSUS_H
#define TS_WORLD_RANKS_CENSUS_H

#include "world/state.h"

/* Gives every rank the sums, and each tile with newborns their first id. */
void ts_take_census(ts_world *world, double *sums);

/* Adds up one number of every tile in the same way. `which` is passed on to `term_of`. */
typedef double ts_tile_term(const ts_world *world, int which, uint32_t tile);
double ts_sum_over_ranks(ts_world *world, ts_tile_term *term_of, int which);

/* The census also tells each rank every other's load: one for each agent, and this for each tile.
 */
uint64_t ts_load_of_a_tile(const ts_world *world);

/* Makes sure that every rank has every tile's report, until the next census. */
void ts_copy_all_reports(ts_world *world);

/* Blanks the copies again. */
void ts_forget_copied_reports(ts_world *world);

#endif
