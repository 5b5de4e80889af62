/* The page and the WebSocket on one socket, through libwebsockets. */
#ifndef TS_NET_SERVER_H
#define TS_NET_SERVER_H

#include "net/access.h"
#include "net/listener.h"
#include "protocol/rooms.h"
#include <stdatomic.h>

/* All of it is borrowed until ts_server_destroy. */
typedef struct ts_server_options {
    ts_listener *listener; /* the server takes over its socket */
    ts_access *access;
    const ts_catalogue *catalogue;
    const char *certificate, *key; /* PEM files, or both NULL for no TLS */
    ts_classroom classroom;
    ts_model_compiler compiler;
} ts_server_options;

/* It belongs to the thread that creates it, the network thread. */
typedef struct ts_server ts_server;

ts_server *ts_server_create(ts_server_options options, ts_error *error);
void ts_server_destroy(ts_server *server); /* NULL is allowed */

/* Serves until `*stop` is set and ts_server_wake is called. The simulation is the environment
 * thread's meanwhile, and the caller's again afterwards. Takes over the scene. Call it once. */
bool ts_server_run(ts_server *server, ts_simulation *simulation, ts_scene *scene,
                   const atomic_bool *stop, ts_error *error);

/* From any thread. The argument is the server. */
void ts_server_wake(void *server);

/* ---- For a program that hosts the server, from its own threads. Each waits for ts_server_run to
 * begin, and does nothing once that has ended. ---- */

/* Calls `visit` on the environment thread, between ticks, and waits for it. Clients then hear of
 * whatever it changed. False if it was not called. */
bool ts_server_visit(ts_server *server, ts_visitor *visit, void *argument);

/* Replaces the plugin of that name, or else the first. A world of the old model is then set up anew
 * with the values that were changed and still fit. Every table must last as long as the server. */
void ts_server_reload(ts_server *server, const ts_model *model);

/* Shows a sentence on every page until the next reload. A reload that fails does so too. */
void ts_server_report(ts_server *server, const char *mistake);

#endif
