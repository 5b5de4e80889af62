/* Getting through exits and doors, which may be closed or let only so many through. */
#ifndef TS_MODELS_CROWD_PEOPLE_TURNS_H
#define TS_MODELS_CROWD_PEOPLE_TURNS_H

#include "models/crowd/floor/floor.h"

/* For `remember`: opens and closes as the map's hours and the parameter `doors` say. */
typedef struct crowd_changes {
    bool exits, doors; /* whether any has opened or closed */
} crowd_changes;

crowd_changes crowd_work_openings(ts_context *context);

/* For `remember`: chooses who may go through the openings with a rate in the next tick. */
void crowd_give_turns(ts_context *context, bool anyone_asks);

/* Whether a walker who stands in its exit may go through now. If not, it asks for a turn. */
bool crowd_may_leave(const ts_context *context, ts_agent *self);

/* Whether a walker must stand before the door ahead. It asks for a turn on its way there. */
bool crowd_must_wait(const ts_context *context, ts_agent *self, ts_vec heading);

/* Whether a move leads through a door that the walker may not pass. */
bool crowd_is_barred(const ts_context *context, ts_agent *self, ts_vec move);

/* Whether the walker may be in the queue for something that has yet to open. */
bool crowd_is_shut_in(const ts_context *context, const ts_agent *self);

#endif
