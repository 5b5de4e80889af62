#include "io/places.h"

#include "io/text/json.h"
#include "world/world.h"

bool ts_has_places(const ts_world *world)
{
    size_t count = 0;
    ts_world_place_figures(world, &count);
    return count > 0;
}

json_t *ts_describe_places(const ts_world *world)
{
    size_t count = 0;
    const ts_place_figure *figures = ts_world_place_figures(world, &count);
    json_t *places = json_object();
    for (size_t i = 0; i < count; i++) {
        json_t *place = json_incref(json_object_get(places, figures[i].place));
        place = place ? place : json_object();
        ts_json_put(&place, figures[i].name, ts_json_number(figures[i].value));
        ts_json_put(&places, figures[i].place, place);
    }
    return places;
}
