#ifndef TS_CLI_EXPORT_COMPILE_H
#define TS_CLI_EXPORT_COMPILE_H

#include "cli/args.h"
#include "io/file.h"

/* A model that --plugin loaded, as a WebAssembly module for the player. */
bool ts_export_compile(const ts_args *args, const ts_model *model, ts_bytes *wasm, ts_error *error);

#endif
