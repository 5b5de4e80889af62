/* Routes that follow the queues, and go round what is closed. */
#ifndef TS_MODELS_CROWD_ROUTES_QUEUES_H
#define TS_MODELS_CROWD_ROUTES_QUEUES_H

#include "models/crowd/floor/floor.h"

/* For `remember`: finds the routes that are quickest as the crowd now stands, every few seconds or
 * `at_once`. */
void crowd_reroute(ts_context *context, bool at_once);

/* For `remember`: finds the usual ways again, once a door has opened or closed. */
void crowd_find_detours(ts_context *context);

#endif
