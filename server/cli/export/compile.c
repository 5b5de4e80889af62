#include "cli/export/compile.h"

bool ts_export_compile(const ts_args *args, const ts_model *model, ts_bytes *wasm, ts_error *error)
{
    (void)args;
    (void)wasm;
    return ts_fail(error, TS_BAD_INPUT, "%s is a plugin, and only built-in models can be exported",
                   model->name);
}
