/*
 * An exhibit is the one HTML file that `export` writes: the player, which is the page with the
 * WebAssembly engine inside it, and then a block of data that says what to run. See docs/export.md.
 * For any thread.
 */
#ifndef TS_IO_EXHIBIT_H
#define TS_IO_EXHIBIT_H

#include "io/file.h"
#include "scenario/scenario.h"
#include <jansson.h>

enum {
    TS_TAB_AGENTS = 1000000, /* the most that the engine takes in a browser */
};

typedef struct ts_exhibit {
    const ts_scenario *scenario;
    const char *preset;    /* that it started from, for its title and opening; or NULL */
    const json_t *sliders; /* a list of parameters' names; NULL for the model's main ones */
    ts_bytes model;        /* compiled to WebAssembly, if it is not built in */
} ts_exhibit;

/* Compiles a plugin's model to WebAssembly, on any thread. It may take seconds. */
typedef bool ts_compile_model(const void *owner, const ts_model *model, ts_bytes *wasm,
                              ts_error *error);

/* All zeros can compile none. */
typedef struct ts_model_compiler {
    ts_compile_model *compile;
    const void *owner;
} ts_model_compiler;

/* The player of this version. If the build has none, the error says how to get it. */
bool ts_player_read(ts_bytes *player, ts_error *error);

/* Checks the exhibit, and fills its `model` unless that is built in. The caller frees it. */
bool ts_exhibit_add_model(ts_exhibit *exhibit, ts_model_compiler compiler, ts_error *error);

/* For a plugin whose source is not at hand. Returns false. */
bool ts_refuse_to_export(const ts_model *model, ts_error *error);

/* Refuses a world that a tab cannot hold, and sliders that are not numbers, switches or choices. */
bool ts_exhibit_check(const ts_exhibit *exhibit, ts_error *error);

/* Checks it, and prints what follows the player. Failed writes show on the stream. */
bool ts_exhibit_print(FILE *stream, const ts_exhibit *exhibit, ts_error *error);

/* Replaces a file with the whole of it, in one step. */
bool ts_exhibit_write(const char *path, const ts_exhibit *exhibit, ts_error *error);

#endif
