/* The `export` command: the part of an exported file that follows the player. The page fetches the
 * player itself, from a server and from a static host alike. */
#include "io/exhibit.h"
#include "protocol/fields.h"
#include "protocol/request.h"
#include <stdlib.h>

json_t *ts_answer_export(const ts_request *request, ts_error *error)
{
    const ts_scene *scene = request->scene;
    const ts_model *model = ts_scenario_model(scene->scenario);
    ts_exhibit exhibit = {.scenario = scene->scenario,
                          .preset = scene->preset[0] ? scene->preset : NULL,
                          .sliders = ts_field_value(request->json, "sliders")};
    if (!ts_exhibit_add_model(&exhibit, request->compiler, error))
        return NULL;
    ts_bytes text;
    FILE *stream = ts_bytes_open(&text);
    bool printed = stream && ts_exhibit_print(stream, &exhibit, error);
    json_t *result = NULL;
    if (ts_bytes_close(stream, &text) && printed)
        result = json_pack("{s:{s:s+, s:s%}}", "file", "name",
                           exhibit.preset ? exhibit.preset : model->name, ".html", "text",
                           text.data, text.size);
    free(text.data);
    free(exhibit.model.data);
    return result;
}
