/* The server's messages other than frames and history. Each is NULL when memory runs out. */
#ifndef TS_PROTOCOL_MESSAGES_H
#define TS_PROTOCOL_MESSAGES_H

#include "live/simulation.h"
#include "protocol/packet.h"
#include "protocol/request.h"

ts_packet *ts_hello_message(const ts_catalogue *catalogue, const ts_limits *limits, bool may_steer,
                            bool autoplay);
ts_packet *ts_world_message(const ts_scene *scene);
ts_packet *ts_state_message(const ts_state *state, const ts_scenario *scenario, json_t *marks);

/* `id` may be NULL. The reply gets the members of `result`, which is released. */
ts_packet *ts_ok_message(json_t *id, json_t *result);
ts_packet *ts_error_message(json_t *id, const ts_error *error);

/* The same for a command, whose id may be a stray one. */
ts_packet *ts_refusal_message(const ts_command *command, const ts_error *error);

#endif
