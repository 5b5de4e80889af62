/* Who is in each start and zone, and where people stand in jams. */
#ifndef TS_MODELS_CROWD_MEASURES_ROOMS_H
#define TS_MODELS_CROWD_MEASURES_ROOMS_H

#include "models/crowd/floor/floor.h"

/* For `remember`: looks into the rooms, and counts so many seconds for each walker in a jam. */
void crowd_record_rooms(ts_context *context, const ts_agents *all, double seconds);

/* Whether that walker is on its way, and held to a shuffle. */
bool crowd_is_jammed(const ts_agents *all, size_t walker);

/* For `measure`: the figures of every room, by name. */
void crowd_report_rooms(ts_context *context);

#endif
