/* A client's commands that wait for their turn, oldest first. For the network thread. */
#ifndef TS_PROTOCOL_INBOX_H
#define TS_PROTOCOL_INBOX_H

#include "protocol/packet.h"

/* A command as it came in, or the error reply that stands for one that was too large. */
typedef struct ts_letter {
    ts_packet *message;
    bool is_reply;
    bool is_stop;
} ts_letter;

/* All zeros is empty. */
typedef struct ts_command_inbox {
    struct ts_envelope *oldest, *newest;
    size_t count;
    size_t bytes; /* of memory, apart from the messages that draw on the allowance */
    size_t stops; /* among them */
} ts_command_inbox;

/* Takes over the message, unless memory runs out. */
bool ts_inbox_add(ts_command_inbox *inbox, ts_letter letter);

/* The oldest letter, for the caller to release. The inbox must not be empty. */
ts_letter ts_inbox_take(ts_command_inbox *inbox);

void ts_inbox_clear(ts_command_inbox *inbox);

#endif
