/* Rows that are to replace the relation with that index. */
#ifndef TS_WORLD_SOCIAL_PAIRS_H
#define TS_WORLD_SOCIAL_PAIRS_H

#include <tileswarm/social.h>

/* An error names the row. `lines` numbers them, or is NULL. */
bool ts_check_pairs(const ts_world *world, int index, const ts_pairs *pairs, const uint32_t *lines,
                    ts_error *error);

/* Adds those from `first` to `end` to the environment's backlog. */
void ts_ask_for_pairs(ts_world *world, int index, const ts_pairs *pairs, size_t first, size_t end);

#endif
