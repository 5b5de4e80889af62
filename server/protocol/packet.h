/* The text of one message, in or out, shared by counting references. For the network thread. */
#ifndef TS_PROTOCOL_PACKET_H
#define TS_PROTOCOL_PACKET_H

#include "live/command.h"
#include "runtime/memory.h"
#include <jansson.h>
#include <tileswarm/base.h>

typedef struct ts_packet {
    ts_buffer text;
    size_t size;
    bool failed; /* memory ran out; later writes do nothing */
    int references;
    size_t *allowance, charge;
} ts_packet;

/* An empty message with one reference, or NULL. The writers below take NULL and do nothing. */
ts_packet *ts_packet_create(void);
ts_packet *ts_packet_retain(ts_packet *message);
void ts_packet_release(ts_packet *message); /* NULL is allowed */

/* The message, or NULL after releasing it if any write failed. */
ts_packet *ts_packet_finish(ts_packet *message);

/* A finished message that holds `json`, which it releases. */
ts_packet *ts_packet_from_json(json_t *json);

/* Lets the message be `size` bytes long, drawing on `*allowance` until it is released. */
bool ts_packet_charge(ts_packet *message, size_t size, size_t *allowance, ts_error *error);

void ts_write_bytes(ts_packet *message, const void *bytes, size_t size);
void ts_write(ts_packet *message, const char *text);
void ts_write_format(ts_packet *message, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Writes `json` and releases it. NULL counts as a failed write. */
void ts_write_json(ts_packet *message, json_t *json);

/* `"name":` */
void ts_write_key(ts_packet *message, const char *name);

/* The members and items of frames are written directly, which is many times faster than building
 * them in jansson. Each item ends in a comma, and ts_write_close takes back the last one. */
void ts_write_integer_item(ts_packet *message, int64_t number);
void ts_write_real_item(ts_packet *message, double number, int digits); /* null unless finite */
void ts_write_close(ts_packet *message, const char *bracket);

#endif
