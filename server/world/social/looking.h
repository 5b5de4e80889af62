/* Reading single agents' links and groups between ticks, for the page. The model must have the set,
 * and a list lasts until the world next changes. */
#ifndef TS_WORLD_SOCIAL_LOOKING_H
#define TS_WORLD_SOCIAL_LOOKING_H

#include <tileswarm/social.h>

/* Those that the agent links to, or with `incoming` those that link to it. */
ts_ids ts_world_linked(const ts_world *world, int set, uint32_t id, bool incoming);

uint32_t ts_world_group_of(const ts_world *world, int set, uint32_t id);
ts_ids ts_world_members(const ts_world *world, int set, uint32_t group);

#endif
