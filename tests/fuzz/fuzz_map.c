/* Any bytes are refused as a map, or give one that survives the text format. */
#include "fuzz/fuzz.h"
#include "io/maps/map_file.h"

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *bytes = malloc(size);
    require(bytes != NULL, "there is memory for the input", "");
    memcpy(bytes, data, size);
    if (size > PNG_SIGNATURE && memcmp(bytes, "\x89PNG", 4) == 0)
        mend_png_checksums(bytes, size);

    ts_error error = {0};
    ts_map *map = ts_map_parse(bytes, size, &error);
    if (!map)
        require_refusal(&error);
    else if (map->width * map->height <= MOST_CELLS_TO_REWRITE)
        require_round_trip(map);
    ts_map_release(map);
    free(bytes);
    return 0;
}
