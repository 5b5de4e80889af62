/* Reading a client's command (docs/protocol.md). Needs no socket and no world; for any thread. */
#ifndef TS_PROTOCOL_COMMAND_READER_H
#define TS_PROTOCOL_COMMAND_READER_H

#include "live/command.h"

typedef struct ts_sender {
    const ts_catalogue *catalogue;
    bool may_steer;  /* if not, what watchers may not send is refused before its files are read */
    ts_bytes *parts; /* a file that it has sent in parts, or NULL */
} ts_sender;

/* Fills `command`, which must be freed even on failure, when it may hold the `id`. */
bool ts_command_parse(const char *text, size_t size, ts_sender sender, ts_command *command,
                      ts_error *error);

#endif
