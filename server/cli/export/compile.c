#include "cli/export/compile.h"

#include <string.h>

static bool compile(const void *owner, const ts_model *model, ts_bytes *wasm, ts_error *error)
{
    const ts_args *args = owner;
    for (int i = 0; i < args->catalogue.plugin_count; i++)
        if (args->sources[i].path && strcmp(args->catalogue.plugins[i]->name, model->name) == 0)
            return ts_c_source_to_wasm(&args->sources[i], model, wasm, error);
    return args->host ? args->host->compile(NULL, model, wasm, error)
                      : ts_refuse_to_export(model, error);
}

ts_model_compiler ts_args_compiler(const ts_args *args)
{
    return (ts_model_compiler){compile, args};
}
