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

typedef struct ts_exhibit {
    const ts_scenario *scenario;
    const char *preset;    /* that it started from, for its title and opening; or NULL */
    const json_t *sliders; /* a list of parameters' names; NULL for the model's main ones */
    ts_bytes model;        /* compiled to WebAssembly, if it is not built in */
} ts_exhibit;

/* The player of this version. If the build has none, the error says how to get it. */
bool ts_player_read(ts_bytes *player, ts_error *error);

/* Whether the model is a plugin, which an exhibit must bring along. */
bool ts_player_lacks(const ts_model *model);

/* Refuses a list that names anything but numbers, switches and choices, each once. */
bool ts_exhibit_check(const ts_exhibit *exhibit, ts_error *error);

/* Checks it, and prints what follows the player. Failed writes show on the stream. */
bool ts_exhibit_print(FILE *stream, const ts_exhibit *exhibit, ts_error *error);

/* Replaces a file with the whole of it, in one step. */
bool ts_exhibit_write(const char *path, const ts_exhibit *exhibit, ts_error *error);

#endif
