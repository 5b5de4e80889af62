#include "scenario/legacy.h"

#include <stdlib.h>
#include <string.h>

ts_model ts_model_widen(const ts_model *model)
{
    ts_model widened = {0};
    const size_t sizes[TS_MODEL_INTERFACE] = {offsetof(ts_model, about),
                                              offsetof(ts_model, whole_fields), sizeof widened};
    memcpy(&widened, model, sizes[model->interface - 1]);
    if (model->interface == 1)
        memcpy(widened.stages, model->stages_1, sizeof model->stages_1);
    widened.interface = TS_MODEL_INTERFACE;
    return widened;
}

static bool is_heading(const ts_old_default *row)
{
    return strcmp(row->name, "version") == 0;
}

const ts_old_default *ts_next_old_default(const ts_model *model, int version,
                                          const ts_old_default *row)
{
    const ts_old_default *found = NULL;
    long up_to = 1;
    for (const ts_old_default *at = model->old_defaults; at && at->name && at != row; at++) {
        if (is_heading(at) && at->value)
            up_to = strtol(at->value, NULL, 10);
        else if (!is_heading(at) && up_to >= version)
            found = at;
    }
    return found;
}
