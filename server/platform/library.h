/* Shared objects that are loaded while the program runs. */
#ifndef TS_PLATFORM_LIBRARY_H
#define TS_PLATFORM_LIBRARY_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum ts_binding {
    TS_BIND_NOW,    /* it fails to load if it needs a symbol that is missing */
    TS_BIND_LAZILY, /* a missing function fails only when it is called */
    TS_BIND_SHARED, /* as TS_BIND_NOW, and later libraries may use its symbols */
} ts_binding;

/* Runs the file's code. NULL on failure, and ts_library_failure then says why. */
void *ts_library_open(const char *path, ts_binding binding);
const char *ts_library_failure(void);
void ts_library_close(void *library);

/* NULL if it has none of that name. */
void *ts_library_symbol(void *library, const char *name);

/* A digest of what loading this file puts in memory: its code and data, but not its symbols,
 * debugging information or build id. It clears the last of those in `file`. */
uint64_t ts_library_digest(char *file, size_t size);

/* The file that holds this code: the program, or a library as in the Python package. Empty if it
 * cannot be found. */
void ts_own_file(char path[static PATH_MAX]);

/* Where one of the program's modules lies: beside it in a checkout, and in ../lib/tileswarm once
 * installed. False if it is in neither place. */
bool ts_find_module(const char *name, char path[static PATH_MAX]);

#endif
