#include "io/maps/map_message.h"

#include "io/maps/map_object.h"
#include "io/maps/shapes/features.h"
#include "io/text/base64.h"
#include "io/text/json.h"
#include "space/building.h"
#include <stdlib.h>

enum {
    MOST_MARKS = 1 << 20, /* with the largest map's walls, these still fit in a message */
};

json_t *ts_walls_message(const ts_map *map)
{
    size_t size = ((size_t)map->width * (size_t)map->height + 7) / 8;
    uint8_t *bits = calloc(size, 1);
    if (!bits)
        return NULL;
    size_t cell = 0;
    for (int row = 0; row < map->height; row++)
        for (int column = 0; column < map->width; column++, cell++)
            bits[cell / 8] |= (uint8_t)(ts_map_wall(map, column, row) << cell % 8);
    json_t *json = ts_base64_encode(bits, size);
    free(bits);
    return json;
}

static json_t *marks_json(const ts_map *map)
{
    json_t *marks = json_object();
    for (size_t i = 0; marks && i < map->mark_count && i < MOST_MARKS; i++) {
        ts_mark mark = map->marks[i];
        const char letter[] = {mark.letter, '\0'};
        if (!json_object_get(marks, letter))
            ts_json_put(&marks, letter, json_array());
        if (json_array_append_new(json_object_get(marks, letter),
                                  json_integer(mark.row * map->width + mark.column)) != 0) {
            json_decref(marks);
            return NULL;
        }
    }
    return marks;
}

static json_t *frame_json(const ts_frame *frame)
{
    json_t *json = json_pack("{s:o, s:o, s:b, s:b, s:b}", "corner", ts_point_json(frame->corner),
                             "cell", ts_json_number(frame->cell), "y_up", frame->y_up, "scaled",
                             frame->scaled, "town", frame->town);
    if (frame->geographic) {
        ts_json_put(&json, "anchor", ts_point_json(frame->anchor));
        ts_json_put(&json, "degree", ts_point_json(ts_degree_lengths(frame->anchor.y)));
    }
    return json;
}

static json_t *ring_json(const ts_geometry *geometry, const ts_ring *ring)
{
    static const char *const forms[] = {"outline", "hole", "line"};
    json_t *points = json_array();
    for (uint32_t i = 0; i < ring->count; i++)
        ts_json_push(&points, ts_point_json(*ts_point_at(geometry, ring->first + i)));
    return json_pack("{s:s, s:o}", "form", forms[ring->form], "points", points);
}

static json_t *area_json(const ts_geometry *geometry, size_t index)
{
    const ts_feature *feature = ts_feature_at(geometry, index);
    json_t *rings = json_array();
    for (uint32_t ring = 0; ring < feature->count; ring++)
        ts_json_push(&rings, ring_json(geometry, ts_ring_at(geometry, feature->first + ring)));
    return json_pack("{s:o, s:o}", "properties", ts_feature_properties(geometry, feature), "rings",
                     rings);
}

static json_t *with_sheet(json_t *json, const ts_sheet *sheet)
{
    ts_cell_box box = sheet->box;
    ts_json_put(&json, "box", json_pack("[iiii]", box.column, box.row, box.width, box.height));
    ts_json_put(&json, "shift", ts_point_json((ts_point){sheet->shift.x, -sheet->shift.y}));
    return json;
}

static json_t *line_json(const ts_point line[2])
{
    return json_pack("[oo]", ts_point_json(line[0]), ts_point_json(line[1]));
}

static void put_building(json_t **json, const ts_building *building)
{
    json_t *storeys = json_array();
    for (int i = 0; i < building->storey_count; i++)
        ts_json_push(&storeys, with_sheet(ts_storey_json(building, i), &building->sheets[i]));
    json_t *stairs = json_array();
    for (int i = 0; i < building->stair_count; i++) {
        json_t *stair = ts_stair_json(building, i);
        ts_json_put(&stair, "foot", line_json(building->flights[i].ends[TS_FOOT]));
        ts_json_put(&stair, "head", line_json(building->flights[i].ends[TS_HEAD]));
        ts_json_push(&stairs, with_sheet(stair, &building->sheets[building->storey_count + i]));
    }
    ts_json_put(json, "storeys", storeys);
    ts_json_put(json, "stairs", stairs);
}

json_t *ts_map_message(const ts_map *map)
{
    if (!map)
        return json_null();
    json_t *json = json_pack("{s:i, s:i, s:o, s:o}", "width", map->width, "height", map->height,
                             "walls", ts_walls_message(map), "marks", marks_json(map));
    if (map->cell > 0 || map->frame.scaled || map->geometry.area_count > 0) {
        ts_json_put(&json, "frame", frame_json(&map->frame));
        ts_json_put(&json, "areas", ts_areas_json(&map->geometry, area_json));
    }
    if (map->building)
        put_building(&json, map->building);
    return json;
}
