/* Sets as rows, between ticks. `index` counts the model's sets of links, and then those of groups.
 */
#ifndef TS_WORLD_SOCIAL_PAIRS_H
#define TS_WORLD_SOCIAL_PAIRS_H

#include <tileswarm/social.h>

/* Where a reading has got to. All zeros is the start. */
typedef struct ts_pair_cursor {
    size_t source, place;
} ts_pair_cursor;

/* As ts_world_get_links and ts_world_set_links, a part at a time. The first returns how many rows
 * it has filled in. */
size_t ts_read_pairs(const ts_world *world, int index, ts_pair_cursor *cursor,
                     const ts_pairs *pairs);
bool ts_add_pairs(ts_world *world, int index, const ts_pairs *pairs, ts_error *error);

/* An error names the row. `lines` numbers them, or is NULL. */
bool ts_check_pairs(const ts_world *world, int index, const ts_pairs *pairs, const uint32_t *lines,
                    ts_error *error);

/* Adds those from `first` to `end` to the environment's backlog. */
void ts_ask_for_pairs(ts_world *world, int index, const ts_pairs *pairs, size_t first, size_t end);

#endif
