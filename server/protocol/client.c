#include "protocol/client.h"

#include "protocol/command_reader.h"
#include "protocol/messages.h"
#include "runtime/error.h"
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_ACK = 200, /* bytes */
};

ts_client *ts_client_create(void *socket, bool may_steer)
{
    ts_client *client = calloc(1, sizeof *client);
    if (!client)
        return NULL;
    client->socket = socket;
    client->may_steer = may_steer;
    client->view = ts_default_viewport();
    client->frame_owed = true;
    return client;
}

void ts_client_disconnect(ts_client *client)
{
    client->socket = NULL;
    ts_packet_release(client->arriving);
    client->arriving = NULL;
    while (client->outbox_count > 0)
        ts_packet_release(client->outbox[--client->outbox_count]);
    client->ping_owed = false;
}

void ts_client_destroy(ts_client *client)
{
    ts_client_disconnect(client);
    while (client->inbox_count > 0)
        ts_packet_release(client->inbox[--client->inbox_count].message);
    ts_task_clear(&client->task);
    ts_packet_release(client->command);
    ts_packet_release(client->reply);
    free(client);
}

/* ---- In -------------------------------------------------------------------------------------- */

bool ts_client_can_receive(const ts_client *client)
{
    return client->inbox_count < TS_INBOX;
}

static void deliver(ts_client *client, ts_packet *message, bool is_reply)
{
    if (message && ts_client_can_receive(client)) {
        client->inbox[client->inbox_count++] = (ts_letter){message, is_reply};
        return;
    }
    ts_packet_release(message);
    client->broken = true;
}

ts_letter ts_client_take(ts_client *client)
{
    ts_letter letter = client->inbox[0];
    memmove(client->inbox, client->inbox + 1, (size_t)--client->inbox_count * sizeof letter);
    return letter;
}

void ts_client_acknowledge(ts_client *client, uint64_t frame)
{
    if (frame > client->acks)
        client->acks = frame < client->frames ? frame : client->frames;
}

/* An ack jumps the queue, so that frames keep coming during a long step. */
static bool take_as_ack(ts_client *client, const ts_packet *message)
{
    if (message->size > LONGEST_ACK || message->size == 0 ||
        !memmem(message->text.data, message->size, "\"ack\"", strlen("\"ack\"")))
        return false;
    ts_command command;
    ts_error error;
    bool is_ack =
        ts_command_parse(message->text.data, message->size, NULL, false, &command, &error) &&
        command.verb == TS_DO_ACK;
    if (is_ack)
        ts_client_acknowledge(client, command.number);
    ts_command_free(&command);
    return is_ack;
}

static bool append(ts_client *client, ts_fragment fragment, size_t *allowance, ts_error *error)
{
    if (!client->arriving && !(client->arriving = ts_packet_create()))
        return ts_out_of_memory(error);
    size_t more = fragment.more < TS_MAX_MESSAGE ? fragment.more : TS_MAX_MESSAGE + 1;
    size_t size = client->arriving->size + fragment.size + more;
    if (!client->may_steer && size > TS_SMALL_MESSAGE)
        return ts_fail(error, TS_BAD_INPUT, "a watcher's message may be at most %d KiB long",
                       TS_SMALL_MESSAGE >> 10);
    if (!ts_packet_charge(client->arriving, size, allowance, error))
        return false;
    ts_write_bytes(client->arriving, fragment.data, fragment.size);
    return !client->arriving->failed || ts_out_of_memory(error);
}

void ts_client_receive(ts_client *client, ts_fragment fragment, size_t *allowance)
{
    ts_error error;
    if (!client->skipping && !append(client, fragment, allowance, &error)) {
        ts_packet_release(client->arriving);
        client->arriving = NULL;
        client->skipping = true;
        deliver(client, ts_error_message(NULL, &error), true);
    }
    if (!fragment.is_last)
        return;
    if (client->skipping)
        client->skipping = false;
    else if (take_as_ack(client, client->arriving))
        ts_packet_release(client->arriving);
    else
        deliver(client, client->arriving, false);
    client->arriving = NULL;
}

void ts_client_receive_pong(ts_client *client, const void *payload, size_t size)
{
    uint64_t ping;
    if (size != sizeof ping)
        return;
    memcpy(&ping, payload, size);
    if (ping > client->pongs && ping <= client->pings)
        client->pongs = ping;
}

/* ---- Out ------------------------------------------------------------------------------------- */

size_t ts_client_post(ts_client *client, ts_packet *message)
{
    if (message && client->outbox_count < TS_OUTBOX) {
        client->outbox[client->outbox_count++] = message;
        return message->size;
    }
    ts_packet_release(message);
    client->broken = true;
    return 0;
}

bool ts_client_has_output(const ts_client *client)
{
    return client->outbox_count > 0 || client->ping_owed;
}

ts_piece ts_client_next_piece(ts_client *client, void *buffer, size_t capacity)
{
    if (client->outbox_count == 0) {
        client->ping_owed = false;
        client->pings++;
        memcpy(buffer, &client->pings, sizeof client->pings);
        return (ts_piece){sizeof client->pings, .is_ping = true};
    }
    ts_packet *message = client->outbox[0];
    size_t left = message->size - client->written;
    ts_piece piece = {left < capacity ? left : capacity, .is_first = client->written == 0,
                      .is_last = left <= capacity};
    memcpy(buffer, (const char *)message->text.data + client->written, piece.size);
    client->written = piece.is_last ? 0 : client->written + piece.size;
    if (piece.is_last) {
        ts_packet_release(message);
        client->outbox_count--;
        for (int i = 0; i < client->outbox_count; i++)
            client->outbox[i] = client->outbox[i + 1];
    }
    return piece;
}
