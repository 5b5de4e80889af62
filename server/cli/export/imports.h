/* The functions that a WebAssembly module or object file takes from outside. */
#ifndef TS_CLI_EXPORT_IMPORTS_H
#define TS_CLI_EXPORT_IMPORTS_H

#include "io/file.h"

/* Writes the names of those that `matters` picks, as "a, b", as far as they fit. False if it picks
 * none. The module is a compiler's own, so one that is damaged merely lists fewer. */
bool ts_list_imports(ts_bytes module, bool (*matters)(const char *name), char *list, size_t size);

#endif
