/* Any text is refused as one of the lists that say how a map is read, or a plan can be read with
 * it. The first byte chooses the list. */
#include "fuzz/fuzz.h"
#include "io/maps/map_file.h"
#include "io/maps/reading_keys.h"

#include <stdio.h>
#include <string.h>

enum {
    SIDE = 48,
    HEADER = 13,
};

/* Two rooms with a window each, and no door between them. */
static size_t draw_plan(char pgm[static HEADER + SIDE * SIDE + 1])
{
    snprintf(pgm, HEADER + 1, "P5 %d %d 255\n", SIDE, SIDE);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            bool within = x >= 4 && x <= 44 && y >= 4 && y <= 44;
            bool wall = x % 20 == 4 || y == 44 || (y == 4 && x % 20 < 14);
            pgm[HEADER + y * SIDE + x] = (char)(within && wall ? 0 : 255);
        }
    }
    return HEADER + SIDE * SIDE;
}

/* Only the drawing can refuse a list of layers. */
static void read_drawing(const ts_map_source *source)
{
    static const char dxf[] = "0\nSECTION\n0\nCIRCLE\n8\na\n40\n1\n0\nLINE\n8\nb\n11\n1\n0\nEOF\n";
    ts_error error = {0};
    ts_map *map = ts_map_read(dxf, sizeof dxf - 1, source, &error);
    if (!map)
        require_refusal(&error);
    ts_map_release(map);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"map_exits", "map_doors", "map_layers"};
    if (size == 0)
        return 0;
    char *text = strndup((const char *)data + 1, size - 1);
    require(text != NULL, "there is memory for the input", "");
    const ts_param *key = ts_reading_key(names[data[0] % TS_COUNT(names)]);
    ts_map_source source = {.reading = {.has_exits = true, .width = 1 + (double)(size % 16)}};
    ts_error error = {0};
    ts_value value = {0};
    if (ts_value_parse(key, text, &value, &error) &&
        ts_reading_put(&source.reading, key, value, &error)) {
        char pgm[HEADER + SIDE * SIDE + 1];
        ts_map *map = ts_map_read(pgm, draw_plan(pgm), &source, &error);
        require(map != NULL, "a list that was taken can be used", error.message);
        ts_map_release(map);
        if (*source.reading.layers)
            read_drawing(&source);
    } else {
        require_refusal(&error);
    }
    free(text);
    return 0;
}
