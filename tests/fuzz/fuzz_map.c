/* Any bytes are refused as a map, or give one that survives being stored, and can be fitted
 * and checked. */
#include "fuzz/fuzz.h"
#include "io/maps/map_file.h"
#include "io/maps/map_warnings.h"
#include "world/plan/map_plan.h"

#include <string.h>
#include <zlib.h>

enum {
    PNG_SIGNATURE = 8,
    CHUNK_FRAME = 12,
    MOST_CELLS_TO_REWRITE = 1 << 14
};

static size_t big_endian(const uint8_t *bytes)
{
    return (size_t)bytes[0] << 24 | (size_t)bytes[1] << 16 | (size_t)bytes[2] << 8 | bytes[3];
}

/* Otherwise nearly every changed PNG would stop at a checksum. */
static void mend_png_checksums(uint8_t *png, size_t size)
{
    for (size_t at = PNG_SIGNATURE; at + CHUNK_FRAME <= size;) {
        size_t length = big_endian(png + at);
        if (length > size - at - CHUNK_FRAME)
            return;
        uLong sum = crc32(0, png + at + 4, (uInt)length + 4);
        at += CHUNK_FRAME + length;
        for (int i = 0; i < 4; i++)
            png[at - 1 - i] = (uint8_t)(sum >> (8 * i));
    }
}

static void require_round_trip(const ts_map *map)
{
    ts_error error = {0};
    char *text = ts_map_to_text(map, &error);
    require(text != NULL, "a map can be written", error.message);
    ts_map *again = ts_map_parse(text, strlen(text), &error);
    require(again != NULL, "a written map can be read", error.message);
    char *text_again = ts_map_to_text(again, &error);
    require(text_again && strcmp(text, text_again) == 0 && map->blocked == again->blocked,
            "a written map reads back the same", text);
    free(text_again);
    ts_map_release(again);
    free(text);
}

static void require_storing(const ts_map *map)
{
    ts_error error = {0};
    json_t *json = ts_map_to_json(map);
    ts_map *again = json ? ts_map_from_json(json, &(ts_map_source){0}, &error) : NULL;
    require(again != NULL, "a stored map can be read", error.message);
    json_t *json_again = ts_map_to_json(again);
    require(json_equal(json, json_again) && again->width == map->width &&
                again->height == map->height &&
                memcmp(again->walls, map->walls, ts_map_walls_size(map)) == 0,
            "a stored map reads back the same", "");
    json_decref(json_again);
    json_decref(json);
    ts_map_release(again);
}

/* The input's length chooses the scale. */
static void fit_and_check(ts_map *map, size_t size)
{
    ts_error error = {0};
    ts_map_use use = {map,
                      .sizing = {30, 0.5 + (double)(size % 4), .tile_size = 5, .tile_cells = 10}};
    if (map->building)
        use.sizing =
            (ts_sizing){.map_cell = 0.07 * (double)(1 + size % 9), 5, 10, .doorways = true};
    if (ts_map_size_of(map, use.sizing).rows > 500)
        return;
    ts_map *fitted = ts_map_for_world(map, use.sizing, NULL, &error);
    use.fitted = fitted;
    if (fitted)
        ts_map_warnings(&use, &(ts_warnings){0});
    else
        require_refusal(&error);
    ts_map_release(fitted);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *bytes = malloc(size);
    require(bytes != NULL, "there is memory for the input", "");
    memcpy(bytes, data, size);
    if (size > PNG_SIGNATURE && memcmp(bytes, "\x89PNG", 4) == 0)
        mend_png_checksums(bytes, size);

    ts_error error = {0};
    char image[] = "P2 3 2 255 0 254 205 254 254 0"; /* for a ROS map */
    ts_map_source source = {
        .reading = {.lines = (int)(size % 3),
                    .has_exits = size % 2,
                    .version_1 = size % 5 == 0,
                    .before_version_3 = size % 5 < 2,
                    .unit =
                        size % 7 == 0 ? (int)(size / 7 % (TS_UNIT_MERCATOR + 1)) : TS_UNIT_AUTO},
        .image = {image, strlen(image)},
    };
    ts_map *map = ts_map_read(bytes, size, &source, &error);
    if (!map) {
        require_refusal(&error);
    } else if (ts_map_cells(map) <= (map->building ? 8U : 1U) * MOST_CELLS_TO_REWRITE) {
        require_round_trip(map);
        require_storing(map);
        fit_and_check(map, size);
    }
    ts_map_release(map);
    free(bytes);
    return 0;
}
