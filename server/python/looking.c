/* What the package can ask about a world. */
#include "python/world.h"

#include "io/describe.h"
#include "io/places.h"
#include "io/scenario/scenario_map.h"
#include "io/text/json.h"
#include "python/history.h"
#include "python/table.h"
#include "runtime/error.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <tileswarm/patches.h>

enum {
    FIXED_COLUMNS = 9, /* id, kind, action, position and velocity */
};

static const ts_model *model_of(const ts_world *world)
{
    return ts_scenario_model(ts_world_scenario(world));
}

static json_t *describe(const ts_world *world)
{
    const ts_layout *layout = ts_world_layout(world);
    json_t *json = ts_describe(ts_world_scenario(world));
    ts_json_put(&json, "width", json_real(layout->width));
    ts_json_put(&json, "height", json_real(layout->height));
    return json;
}

static bool reply(ts_py_task *t, json_t *json)
{
    return ts_py_answer_with(t->answer, json, t->error);
}

bool ts_py_do_tick(ts_py_task *t)
{
    return reply(t, json_integer((json_int_t)ts_world_tick(t->world)));
}

bool ts_py_do_hash(ts_py_task *t)
{
    return reply(t, json_sprintf("%016" PRIx64, ts_world_hash(t->world)));
}

bool ts_py_do_outcome(ts_py_task *t)
{
    return reply(t, json_pack("s?", ts_world_outcome(t->world)));
}

bool ts_py_do_model(ts_py_task *t)
{
    return reply(t, describe(t->world));
}

bool ts_py_do_warnings(ts_py_task *t)
{
    json_t *warnings = ts_scenario_warnings_json(ts_world_scenario(t->world));
    if (t->handle->warning)
        ts_json_push(&warnings, json_string(t->handle->warning));
    return reply(t, warnings);
}

bool ts_py_do_metrics(ts_py_task *t)
{
    double metrics[TS_MAX_METRICS];
    return ts_world_measure(t->world, metrics, t->error) &&
           reply(t, ts_describe_metrics(model_of(t->world), metrics));
}

bool ts_py_do_places(ts_py_task *t)
{
    double metrics[TS_MAX_METRICS];
    return ts_world_measure(t->world, metrics, t->error) && reply(t, ts_describe_places(t->world));
}

/* ---- Answers with data ---- */

static void *reserve(ts_py_answer *answer, size_t size)
{
    answer->size = size;
    answer->data = calloc(size + 1, 1);
    return answer->data;
}

bool ts_py_do_history(ts_py_task *t)
{
    size_t size =
        t->handle->history_rows * (1 + (size_t)model_of(t->world)->metric_count) * sizeof(double);
    if (!reserve(t->answer, size))
        return ts_out_of_memory(t->error);
    if (size > 0)
        memcpy(t->answer->data, t->handle->history.data, size);
    return reply(t, describe(t->world));
}

bool ts_py_do_agent_history(ts_py_task *t)
{
    ts_bytes text;
    const ts_model *model = ts_py_agent_history(t->handle, &text, t->error);
    if (!model)
        return false;
    t->answer->data = text.data;
    t->answer->size = text.size;
    ts_scenario *scenario = ts_scenario_create(model, t->error);
    bool replied = scenario && reply(t, ts_describe(scenario));
    ts_scenario_destroy(scenario);
    return replied;
}

/* Column after column, all as doubles. */
bool ts_py_do_agents(ts_py_task *t)
{
    const ts_world *world = t->world;
    int fields = model_of(world)->field_count;
    size_t rows = ts_world_population(world);
    double *out = reserve(t->answer, rows * (size_t)(FIXED_COLUMNS + fields) * sizeof *out);
    for (int tile = 0; out && tile < ts_world_tile_count(world); tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        for (size_t i = 0; i < agents.count; i++) {
            out[i] = agents.id[i];
            out[rows + i] = agents.kind[i];
            out[2 * rows + i] = agents.action[i];
        }
        const double *motion[] = {agents.x, agents.y, agents.z, agents.vx, agents.vy, agents.vz};
        for (int column = 3; agents.count > 0 && column < FIXED_COLUMNS + fields; column++) {
            const double *from =
                column < FIXED_COLUMNS ? motion[column - 3] : agents.field[column - FIXED_COLUMNS];
            if (from)
                memcpy(out + (size_t)column * rows, from, agents.count * sizeof *out);
        }
        out += agents.count;
    }
    return reply(t, out ? describe(world) : NULL);
}

bool ts_py_do_patches(ts_py_task *t)
{
    const ts_world *world = t->world;
    const ts_model *model = model_of(world);
    ts_patch_grid grid = ts_world_patch_grid(world);
    size_t size = (size_t)grid.columns * (size_t)grid.rows;
    double *out = reserve(t->answer, size * (size_t)model->patch_count * sizeof *out);
    if (!out)
        return ts_out_of_memory(t->error);
    for (int i = 0; i < model->patch_count; i++)
        if (!ts_world_get_patches(world, i, out + (size_t)i * size, t->error))
            return false;
    json_t *layers = json_array();
    for (int i = 0; i < model->patch_count; i++) {
        const ts_patch *patch = &model->patches[i];
        json_array_append_new(layers,
                              json_pack("{ss ss? ss? sb sf sf}", "name", patch->name, "unit",
                                        patch->unit, "colour", patch->colour, "hidden",
                                        patch->hidden, "least", patch->least, "most", patch->most));
    }
    return reply(
        t, json_pack("{so si si}", "layers", layers, "rows", grid.rows, "columns", grid.columns));
}

/* A byte for each cell. */
bool ts_py_do_walls(ts_py_task *t)
{
    const ts_world *world = t->world;
    const ts_map *map = ts_world_map(world);
    if (!map)
        return reply(t, json_null());
    bool *out = reserve(t->answer, (size_t)map->width * (size_t)map->height * sizeof *out);
    for (int row = 0; out && row < map->height; row++)
        for (int column = 0; column < map->width; column++)
            *out++ = ts_map_wall(map, column, row);
    return reply(t, out ? json_pack("[ii]", map->height, map->width) : NULL);
}

/* The set of links, or with "groups" of groups, that has this "name": its values row after row,
 * then its sources, then its targets. The answer is the number of rows. */
bool ts_py_do_pairs(ts_py_task *t)
{
    const ts_model *model = model_of(t->world);
    const char *name = ts_py_text(t->request, "name");
    bool groups = json_is_true(json_object_get(t->request, "groups"));
    int count = groups ? model->group_count : model->link_count;
    int set = 0;
    while (set < count &&
           strcmp(groups ? model->groups[set].name : model->links[set].name, name) != 0)
        set++;
    bool kin = !groups && model->linked_by && strcmp(model->linked_by, name) == 0;
    if (set == count && !kin)
        return ts_fail(t->error, TS_BAD_INPUT, "the model has no set \"%.60s\"", name);

    size_t (*get)(const ts_world *, int, const ts_pairs *) =
        groups ? ts_world_get_groups : ts_world_get_links;
    ts_pairs pairs = {.count = get(t->world, set, NULL)};
    size_t values = groups || kin ? 0 : pairs.count * (size_t)ts_py_value_count(&model->links[set]);
    double *out = reserve(t->answer, values * sizeof *out + 2 * pairs.count * sizeof *pairs.source);
    if (!out)
        return ts_out_of_memory(t->error);
    pairs.value = values > 0 ? out : NULL;
    pairs.source = (uint32_t *)(out + values);
    pairs.target = pairs.source + pairs.count;
    get(t->world, set, &pairs);
    return reply(t, json_integer((json_int_t)pairs.count));
}
