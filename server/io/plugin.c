#include "io/plugin.h"

#include "io/file.h"
#include "platform/library.h"
#include "runtime/error.h"
#include "scenario/legacy.h"
#include "scenario/model_check.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#define SYMBOL "ts_plugin_model"
#define LARGEST_FILE ((size_t)2 << 30)

/* A plugin of another version may call functions that this program lacks, and so fail to link.
 * Binding it lazily gets as far as its version, which is the better explanation. */
static bool explain_failure(const char *file, ts_error *error)
{
    ts_fail(error, TS_BAD_INPUT, "cannot load it: %s", ts_library_failure());
    void *library = ts_library_open(file, TS_BIND_LAZILY);
    if (!library)
        return false;
    const ts_model *model = ts_library_symbol(library, SYMBOL);
    if (model && !ts_model_interface_known(model))
        ts_model_check(model, error);
    ts_library_close(library);
    return false;
}

bool ts_plugin_add(ts_catalogue *catalogue, const ts_model *model, ts_error *error)
{
    if (!model)
        return ts_fail(error, TS_BAD_INPUT, "it does not define `const ts_model " SYMBOL "`");
    if (!ts_model_check(model, error))
        return false;
    if (ts_catalogue_find(catalogue, model->name, error) ||
        ts_catalogue_asset(ts_scenario_assets, model->name))
        return ts_fail(error, TS_BAD_INPUT,
                       "a model or preset is already called \"%s\"; give it another name",
                       model->name);
    if (catalogue->plugin_count == TS_MAX_PLUGINS)
        return ts_fail(error, TS_BAD_INPUT, "at most %d plugins can be loaded", TS_MAX_PLUGINS);
    if (model->interface != TS_MODEL_INTERFACE) {
        catalogue->copies[catalogue->plugin_count] = ts_model_widen(model);
        model = &catalogue->copies[catalogue->plugin_count];
    }
    catalogue->plugins[catalogue->plugin_count++] = model;
    return true;
}

/* Gives the latest plugin the digest of its file, unless it states one. */
static bool take_digest(ts_catalogue *catalogue, const char *file, ts_error *error)
{
    int last = catalogue->plugin_count - 1;
    ts_bytes bytes;
    if (catalogue->plugins[last]->digest)
        return true;
    if (!ts_file_read(file, LARGEST_FILE, &bytes, error))
        return false;
    snprintf(catalogue->digests[last], sizeof catalogue->digests[last], "%016" PRIx64,
             ts_library_digest(bytes.data, bytes.size));
    free(bytes.data);
    catalogue->copies[last] = ts_model_widen(catalogue->plugins[last]);
    catalogue->copies[last].digest = catalogue->digests[last];
    catalogue->plugins[last] = &catalogue->copies[last];
    return true;
}

bool ts_plugin_open(ts_catalogue *catalogue, const char *path, ts_error *error)
{
    /* Given a bare name, the system would search its own folders instead of this one. */
    char file[PATH_MAX];
    if (!realpath(path, file))
        return ts_fail(error, TS_BAD_INPUT, "%s", strerror(errno));
    void *library = ts_library_open(file, TS_BIND_NOW);
    if (!library)
        return explain_failure(file, error);
    if (ts_plugin_add(catalogue, ts_library_symbol(library, SYMBOL), error))
        return take_digest(catalogue, file, error);
    ts_library_close(library);
    return false;
}

bool ts_plugin_load(ts_catalogue *catalogue, const char *path, ts_error *error)
{
    return ts_plugin_open(catalogue, path, error) || ts_error_prefix(error, "plugin %s", path);
}

bool ts_plugin_is_python(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && strcasecmp(extension, ".py") == 0;
}
