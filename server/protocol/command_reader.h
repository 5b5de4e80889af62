/* Reading a client's command (docs/protocol.md). Needs no socket and no world; for any thread. */
#ifndef TS_PROTOCOL_COMMAND_READER_H
#define TS_PROTOCOL_COMMAND_READER_H

#include "live/command.h"

/* Fills `command`, which must be freed even on failure, when it may hold the `id`. Unless
 * `may_steer`, commands that watchers may not send are refused before their files are read. */
bool ts_command_parse(const char *text, size_t size, const ts_catalogue *catalogue, bool may_steer,
                      ts_command *command, ts_error *error);

#endif
