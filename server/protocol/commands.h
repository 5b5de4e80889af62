/* The table of all that a client may ask (docs/protocol.md). Reading a command needs no socket and
 * no world, and is for any thread. */
#ifndef TS_PROTOCOL_COMMANDS_H
#define TS_PROTOCOL_COMMANDS_H

#include "protocol/request.h"

typedef struct ts_sender {
    const ts_catalogue *catalogue;
    bool may_steer;  /* if not, what watchers may not send is refused before its files are read */
    ts_bytes *parts; /* a file that it has sent in parts, or NULL */
} ts_sender;

struct ts_command_reader;

typedef struct ts_command_type {
    const char *name;
    ts_verb verb;
    bool (*read)(const struct ts_command_reader *r); /* checks its fields; or NULL */
    const char *fields[12];                          /* any other is refused */
    ts_answer *answer;                               /* if its verb is TS_DO_ANSWER */
    bool for_watchers;
    ts_effort (*effort)(const ts_command *command); /* of the answer; NULL for quick */
} ts_command_type;

/* Fills `command` and returns its row of the table, or NULL with an error. The command must be
 * freed even then, when it may hold the `id`. */
const ts_command_type *ts_command_parse(const char *text, size_t size, ts_sender sender,
                                        ts_command *command, ts_error *error);

/* What ts_command_parse would cost. This itself is quick. */
ts_effort ts_command_reading_effort(const char *text, size_t size);

#endif
