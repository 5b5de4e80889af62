/* Any bytes, as one of the crowd's typed lists, are refused or give a world that steps. The first
 * byte chooses the list. */
#include "fuzz/fuzz.h"
#include "io/scenario/scenario_file.h"

static json_t *plan(void)
{
    return json_pack("{sisss{ssss s[{ssssss si} {ssssss} {ssssss}]}}", "version", 3, "model",
                     "crowd", "map", "floor", "POLYGON ((0 0, 3 0, 3 1, 0 1, 0 0))", "walls",
                     "LINESTRING (2 0, 2 0.1)", "areas", "name", "room", "role", "start", "shape",
                     "POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))", "count", 2, "name", "inner", "role",
                     "door", "shape", "LINESTRING (2 0, 2 1)", "name", "out", "role", "exit",
                     "shape", "POLYGON ((2.6 0, 3 0, 3 1, 2.6 1, 2.6 0))");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const keys[] = {"doors", "profile", "profiles", "exit", "via"};
    json_t *text = size > 0 ? json_stringn((const char *)data + 1, size - 1) : NULL;
    if (!text)
        return 0;
    json_t *json = plan();
    int key = data[0] % TS_COUNT(keys);
    json_t *room = json_array_get(json_object_get(json_object_get(json, "map"), "areas"), 0);
    require(json_object_set_new(key < 3 ? json : room, keys[key], text) == 0, "a plan is made", "");
    json_object_set_new(json, "map_cell", json_real(0.1));

    ts_error error = {0};
    ts_scenario *scenario = ts_scenario_from_json(json, NULL, TS_NO_FILES, &error);
    ts_world *world =
        scenario ? ts_world_create(scenario, (ts_world_options){.threads = 1}, &error) : NULL;
    if (world)
        require(ts_world_step(world, &error), "its world steps", error.message);
    else
        require_refusal(&error);
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    json_decref(json);
    return 0;
}
