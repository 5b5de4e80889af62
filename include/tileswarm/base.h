/* What every part of Tileswarm shares: the version, the limits and errors. */
#ifndef TILESWARM_BASE_H
#define TILESWARM_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TS_VERSION "0.3.0"

/* Marks the functions that plugins and programs may call. Everything else is hidden. */
#define TS_API __attribute__((visibility("default")))

#define TS_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum {
    TS_MAX_ARITY = 512,       /* tiles along a side of the world */
    TS_MAX_MAP_SIDE = 5120,   /* obstacle cells along a side of a map */
    TS_MAX_AGENTS = 10000000, /* that any world may grow to; one that starts large may pass it */
};

/* Whose fault an error is. The values are the program's exit statuses. */
typedef enum ts_status {
    TS_OK = 0,
    TS_FAILED = 1,    /* the input was sound, but the work could not be done */
    TS_BAD_INPUT = 2, /* the caller must change something */
} ts_status;

/* A function that can fail returns false or NULL and fills one of these. None prints or exits. */
typedef struct ts_error {
    ts_status status;
    char key[64];      /* the parameter at fault, or empty */
    char message[512]; /* what is wrong and what is allowed; complete without `key` */
} ts_error;

/* Fills `error` and returns false, so that a check reads `return ts_fail(...)`. */
TS_API bool ts_fail(ts_error *error, ts_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The same for bad input that one parameter is to blame for. A form shows it at that field. */
TS_API bool ts_refuse(ts_error *error, const char *key, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
