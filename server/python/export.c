#include "python/export.h"

#include "python/table.h"
#include "python/world.h"
#include "runtime/error.h"

#include <stdlib.h>
#include <string.h>

bool ts_py_copy_bytes(ts_bytes *copy, const char *data, size_t size, ts_error *error)
{
    *copy = (ts_bytes){malloc(size), size};
    if (!copy->data)
        return ts_out_of_memory(error);
    memcpy(copy->data, data, size);
    return true;
}

bool ts_py_compile(const void *owner, const ts_model *model, ts_bytes *wasm, ts_error *error)
{
    (void)owner;
    if (model->own_fields) /* which only the package sets */
        return ((const ts_py_model *)model)->to_wasm(wasm, error);
    return ts_refuse_to_export(model, error);
}

/* To the "path", with a list of "sliders" or null. */
bool ts_py_do_export(ts_py_task *t)
{
    const json_t *sliders = json_object_get(t->request, "sliders");
    ts_exhibit exhibit = {.scenario = ts_world_scenario(t->world),
                          .sliders = json_is_null(sliders) ? NULL : sliders};
    bool written =
        ts_exhibit_add_model(&exhibit, (ts_model_compiler){ts_py_compile, NULL}, t->error) &&
        ts_exhibit_write(ts_py_text(t->request, "path"), &exhibit, t->error);
    free(exhibit.model.data);
    return written;
}
