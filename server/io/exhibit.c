#include "io/exhibit.h"

#include "io/scenario/scenario_file.h"
#include "io/scenario/scenario_text.h"
#include "io/text/base64.h"
#include "io/text/html.h"
#include "io/text/json.h"
#include "platform/library.h"
#include "runtime/error.h"
#include "world/world.h"
#include <stdlib.h>

#define PLAYER "tileswarm-player.html"
#define ADVICE "in a checkout, `make player` builds it; the wheel and the .deb carry it"

/* As tools/site/pages.mjs begins it. */
static const char SIGNATURE[] = "<!doctype html><!-- Tileswarm " TS_VERSION " -->";

enum {
    LARGEST_PLAYER = 64 << 20,
};

bool ts_player_read(ts_bytes *player, ts_error *error)
{
    char path[PATH_MAX];
    if (!ts_find_module(PLAYER, path))
        return ts_fail(error, TS_FAILED,
                       "this build lacks the WebAssembly engine, " PLAYER "; " ADVICE);
    if (!ts_file_read(path, LARGEST_PLAYER, player, error))
        return false;
    if (ts_has_magic(player->data, player->size, SIGNATURE))
        return true;
    free(player->data);
    *player = (ts_bytes){0};
    return ts_fail(error, TS_FAILED,
                   "the WebAssembly engine, " PLAYER ", is not of version " TS_VERSION "; " ADVICE);
}

bool ts_refuse_to_export(const ts_model *model, ts_error *error)
{
    return ts_fail(error, TS_BAD_INPUT,
                   "%s is compiled already, and a page needs its source: tileswarm export "
                   "[SCENARIO] --plugin SOURCE.c --out FILE.html",
                   model->name);
}

bool ts_exhibit_add_model(ts_exhibit *exhibit, ts_model_compiler compiler, ts_error *error)
{
    const ts_model *model = ts_scenario_model(exhibit->scenario);
    ts_error unknown;
    if (!ts_exhibit_check(exhibit, error))
        return false;
    if (ts_catalogue_find(NULL, model->name, &unknown))
        return true;
    return compiler.compile ? compiler.compile(compiler.owner, model, &exhibit->model, error)
                            : ts_refuse_to_export(model, error);
}

static bool check_slider(const ts_exhibit *exhibit, size_t place, ts_error *error)
{
    const json_t *slider = json_array_get(exhibit->sliders, place);
    const char *name = json_string_value(slider);
    if (!name)
        return ts_refuse(error, "sliders", "a slider must be the name of a parameter");
    int index = ts_scenario_find(exhibit->scenario, name, error);
    if (index < 0)
        return ts_error_prefix(error, "sliders");
    if (strcmp(name, "ticks") == 0)
        return ts_refuse(error, "sliders",
                         "ticks cannot be a slider: a page runs until it is paused");
    if (ts_scenario_param(exhibit->scenario, index)->type == TS_TEXT)
        return ts_refuse(error, "sliders",
                         "%s cannot be a slider, which is a number, a switch or a choice", name);
    for (size_t i = 0; i < place; i++)
        if (json_equal(slider, json_array_get(exhibit->sliders, i)))
            return ts_refuse(error, "sliders", "the slider %s is named twice", name);
    return true;
}

static bool check_world(const ts_scenario *scenario, ts_error *error)
{
    if (ts_world_check(scenario, (ts_world_options){.max_agents = TS_TAB_AGENTS}, error))
        return true;
    char *advice = strstr(error->message, " (see --max-agents)"); /* which export does not take */
    if (!advice)
        return false;
    *advice = '\0';
    return ts_error_prefix(error, "too large for a browser tab");
}

bool ts_exhibit_check(const ts_exhibit *exhibit, ts_error *error)
{
    if (exhibit->sliders && !json_is_array(exhibit->sliders))
        return ts_refuse(error, "sliders", "\"sliders\" must be a list of parameters' names");
    for (size_t i = 0; i < json_array_size(exhibit->sliders); i++)
        if (!check_slider(exhibit, i, error))
            return false;
    return check_world(exhibit->scenario, error);
}

/* The scenario is the text of a file, which the page hands to the engine unread. */
static json_t *data_of(const ts_exhibit *exhibit)
{
    json_t *scenario = ts_scenario_to_json(exhibit->scenario);
    ts_bytes text = ts_scenario_text(scenario);
    json_decref(scenario);
    json_t *data = json_pack("{s:s, s:s?, s:o?}", "scenario", text.data, "preset", exhibit->preset,
                             "sliders", json_deep_copy(exhibit->sliders));
    free(text.data);
    if (exhibit->model.data)
        ts_json_put(&data, "model", ts_base64_encode(exhibit->model.data, exhibit->model.size));
    return data;
}

bool ts_exhibit_print(FILE *stream, const ts_exhibit *exhibit, ts_error *error)
{
    if (!ts_exhibit_check(exhibit, error))
        return false;
    json_t *data = data_of(exhibit);
    bool printed = ts_html_print_data(stream, "exhibit", data);
    json_decref(data);
    return printed || ts_out_of_memory(error);
}

bool ts_exhibit_write(const char *path, const ts_exhibit *exhibit, ts_error *error)
{
    ts_bytes player = {0};
    ts_output *output = ts_player_read(&player, error) ? ts_output_replace(path, error) : NULL;
    if (output)
        (void)fwrite(player.data, 1, player.size, ts_output_stream(output));
    free(player.data);
    if (output && ts_exhibit_print(ts_output_stream(output), exhibit, error))
        return ts_output_close(output, error);
    ts_output_discard(output);
    return false;
}
