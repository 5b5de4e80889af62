/* What a scenario may name: models and presets. All of it is constant, for any thread. */
#ifndef TS_IO_CATALOGUE_H
#define TS_IO_CATALOGUE_H

#include "io/assets.h"
#include "runtime/spelling.h"
#include <jansson.h>
#include <tileswarm/model.h>

enum {
    TS_MAX_PLUGINS = 16,
};

/* Models besides the built-in ones. Wherever a catalogue is asked for, NULL is an empty one. */
typedef struct ts_catalogue {
    const ts_model *plugins[TS_MAX_PLUGINS];
    int plugin_count;

    /* Where `plugins` points for a table that is of an older interface, or came with no digest. */
    ts_model copies[TS_MAX_PLUGINS];
    char digests[TS_MAX_PLUGINS][sizeof "0123456789abcdef"];
} ts_catalogue;

/* The built-in models, then the plugins; NULL past the last. */
const ts_model *ts_catalogue_at(const ts_catalogue *catalogue, int index);

/* The model of that name; or NULL, with an error that suggests a near spelling. */
const ts_model *ts_catalogue_find(const ts_catalogue *catalogue, const char *name, ts_error *error);

/* The embedded preset or map of that name, which has no extension; or NULL. */
const ts_asset *ts_catalogue_asset(const ts_asset *list, const char *name);

/* [{"name", "model", "description"}]: the files of scenarios/ in order of name, then one for each
 * model that has no preset of its own name and so stands for its defaults. */
json_t *ts_catalogue_presets(const ts_catalogue *catalogue);

/* [{"name", "description", "any_arity"}]: the built-in maps, then the files of maps/. */
json_t *ts_catalogue_maps(void);

/* Offers the names in either list. */
void ts_catalogue_offer(const json_t *list, ts_spelling *spelling);

#endif
