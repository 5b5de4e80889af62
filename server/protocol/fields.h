/* Reading the fields of a client's command. Each refusal names its field. For any thread. */
#ifndef TS_PROTOCOL_FIELDS_H
#define TS_PROTOCOL_FIELDS_H

#include "io/file.h"
#include <jansson.h>

/* NULL if it is absent or null. */
json_t *ts_field_value(const json_t *command, const char *key);

/* Lays an error that names no parameter at a field's door. Returns false. */
bool ts_blame_field(ts_error *error, const char *key);

bool ts_is_within(const json_t *value, double min, double max);
bool ts_is_whole(const json_t *value, double min, double max);

/* Both leave the default alone if the field is absent. */
bool ts_read_whole(const json_t *command, const char *key, double min, double max, uint64_t *number,
                   ts_error *error);
bool ts_read_flag(const json_t *command, const char *key, bool *flag, ts_error *error);

/* Refuses JSON text with so many values that parsing it would take too much memory. */
bool ts_check_bulk(const char *text, size_t size, ts_error *error);

typedef struct ts_upload {
    const char *name; /* the command's */
    ts_bytes bytes;   /* the caller's to free; followed by a NUL */
} ts_upload;

/* Reads a file of the protocol. One that says "parts" takes over `*parts`, which may be NULL. */
bool ts_read_file(const json_t *command, const char *key, ts_bytes *parts, ts_upload *file,
                  ts_error *error);

/* Frees the file's bytes. Unless it was `sound`, names it in the error. Returns `sound`. */
bool ts_close_file(ts_upload *file, const char *key, bool sound, ts_error *error);

#endif
