/* Any bytes are refused as a measured series, or give ticks in order with a value for each. */
#include "fuzz/fuzz.h"
#include "study/optimize/series.h"

#include <tileswarm/world.h>

enum {
    LAST_TICK = 1000
};

static void require_whole(json_t *series)
{
    const json_t *ticks = json_object_get(series, "ticks");
    json_t *measured = json_object_get(series, "measured");
    require(json_array_size(ticks) > 0 && json_object_size(measured) > 0, "it has values", "");
    json_int_t before = 0;
    for (size_t i = 0; i < json_array_size(ticks); i++) {
        json_int_t tick = json_integer_value(json_array_get(ticks, i));
        require(tick >= before && tick <= LAST_TICK, "ticks are in order, within a run", "");
        before = tick;
    }
    const char *name = NULL;
    const json_t *values = NULL;
    json_object_foreach (measured, name, values)
        require(json_array_size(values) == json_array_size(ticks), "columns are as long", name);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ts_error error = {0};
    ts_warnings warnings = {0};
    bool by_time = false;
    ts_series_terms terms = {ts_model_find("scent"), LAST_TICK, 0.5};
    json_t *series = ts_series_read(data, size, terms, &by_time, &warnings, &error);
    if (series)
        require_whole(series);
    else
        require_refusal(&error);
    json_decref(series);
    return 0;
}
