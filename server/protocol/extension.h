/* Commands that live in files of their own. Each is a constant `ts_extension`, named in the list in
 * extension.c. They are answered on the network thread, so they must be quick. */
#ifndef TS_PROTOCOL_EXTENSION_H
#define TS_PROTOCOL_EXTENSION_H

#include "live/scene.h"

/* What one world may take. */
typedef struct ts_limits {
    size_t max_agents;
    size_t max_memory; /* bytes */
    int threads;       /* as --threads gave them; 0 for all CPUs */
} ts_limits;

typedef struct ts_request {
    const json_t *json; /* the command; protocol/fields.h reads it */
    const ts_scene *scene;
    const ts_catalogue *catalogue;
    const ts_limits *limits;
    struct ts_client *client;
    ts_bytes *parts; /* for ts_read_file */
    void **state;    /* this extension's own for this world; NULL at first */
} ts_request;

typedef struct ts_extension {
    const char *type;
    const char *fields[12]; /* any other is refused */
    bool any_fields;        /* unless it checks them itself */
    bool for_watchers;

    /* The members of the `ok` reply, or NULL with an error. */
    json_t *(*answer)(const ts_request *request, ts_error *error);

    /* Frees a state that is not NULL, when its world's last client has gone for good. */
    void (*destroy)(void *state);
} ts_extension;

enum {
    TS_MAX_EXTENSIONS = 16
};

/* NULL past the last. */
const ts_extension *ts_extension_at(int index);

#endif
