/* A C plugin that is given as its source, and compiled on the spot. Like ts_plugin_load, this is
 * only for a path from the user's own command line. The compilers' messages go to stderr. */
#ifndef TS_CLI_EXPORT_C_SOURCE_H
#define TS_CLI_EXPORT_C_SOURCE_H

#include "io/catalogue.h"
#include "io/file.h"

typedef struct ts_c_source {
    const char *path;
    uint64_t digest; /* of the text that was loaded */
} ts_c_source;

/* Compiles it for this machine, and adds its model. Borrows `path`. */
bool ts_c_source_load(ts_c_source *source, const char *path, ts_catalogue *catalogue,
                      ts_error *error);

/* Compiles it again with Emscripten, for web/wasm/model.ts. `model` is the one that it added. For
 * any thread. */
bool ts_c_source_to_wasm(const ts_c_source *source, const ts_model *model, ts_bytes *wasm,
                         ts_error *error);

#endif
