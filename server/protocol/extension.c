#include "protocol/extension.h"

extern const ts_extension ts_read_part_extension, ts_write_part_extension, ts_experiment_extension,
    ts_import_map_extension;

static const ts_extension *const extensions[TS_MAX_EXTENSIONS + 1] = {
    &ts_read_part_extension,
    &ts_write_part_extension,
    &ts_experiment_extension,
    &ts_import_map_extension,
};

const ts_extension *ts_extension_at(int index)
{
    return extensions[index];
}
