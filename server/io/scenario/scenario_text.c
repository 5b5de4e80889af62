#include "io/scenario/scenario_text.h"

#include "io/maps/map_object.h"
#include "io/text/json.h"

enum {
    MOST_SPELT_OUT = 1 << 20, /* cells of a map in a scenario file */
};

ts_bytes ts_scenario_text(const json_t *scenario)
{
    json_t *shortened = json_copy((json_t *)scenario);
    json_t *map = json_object_get(scenario, "map");
    if (json_array_size(map) * json_string_length(json_array_get(map, 0)) > MOST_SPELT_OUT)
        ts_json_put(&shortened, "map", ts_map_json_as_object(json_incref(map)));
    ts_bytes text = ts_json_printed(shortened, 2);
    json_decref(shortened);
    return text;
}
