#include "protocol/inbox.h"

#include <stdlib.h>

typedef struct ts_envelope {
    struct ts_envelope *next;
    ts_letter letter;
} ts_envelope;

static size_t weight_of(const ts_packet *message)
{
    return sizeof(ts_envelope) + sizeof *message + (message->charge ? 0 : message->size);
}

bool ts_inbox_add(ts_command_inbox *inbox, ts_letter letter)
{
    ts_envelope *envelope = malloc(sizeof *envelope);
    if (!envelope)
        return false;
    /* A buffer has room to grow, which is many times a short command. */
    ts_packet *message = letter.message;
    void *fitted = realloc(message->text.data, message->size + 1);
    if (fitted)
        message->text = (ts_buffer){fitted, message->size + 1};

    *envelope = (ts_envelope){NULL, letter};
    *(inbox->newest ? &inbox->newest->next : &inbox->oldest) = envelope;
    inbox->newest = envelope;
    inbox->count++;
    inbox->bytes += weight_of(message);
    inbox->stops += letter.is_stop;
    return true;
}

ts_letter ts_inbox_take(ts_command_inbox *inbox)
{
    ts_envelope *envelope = inbox->oldest;
    ts_letter letter = envelope->letter;
    inbox->oldest = envelope->next;
    if (!inbox->oldest)
        inbox->newest = NULL;
    inbox->count--;
    inbox->bytes -= weight_of(letter.message);
    inbox->stops -= letter.is_stop;
    free(envelope);
    return letter;
}

void ts_inbox_clear(ts_command_inbox *inbox)
{
    while (inbox->oldest)
        ts_packet_release(ts_inbox_take(inbox).message);
}
