#include "io/maps/map_file.h"

#include "io/file.h"
#include "io/maps/map_formats.h"
#include "runtime/error.h"
#include <stdlib.h>
#include <string.h>

/* The largest map takes 200 MiB as an uncompressed PNG of 16-bit RGBA. */
enum {
    LARGEST_FILE = 256 << 20,
};

/* Files that people may well try, which would otherwise be blamed for their first character. */
static const struct {
    const char *magic, *name;
} other_formats[] = {
    {"\xFF\xD8\xFF", "a JPEG image"},
    {"GIF8", "a GIF image"},
    {"BM", "a BMP image"},
    {"RIFF", "a WebP or other RIFF file"},
    {"II*", "a TIFF image"},
    {"P1", "a PBM image"},
    {"P4", "a PBM image"},
    {"P3", "a PPM image"},
    {"P6", "a PPM image"},
    {"%PDF", "a PDF document"},
    {"PK\x03\x04", "a ZIP archive"},
    {"\x1F\x8B", "a gzip archive"},
};

static bool check_format(const void *bytes, size_t size, ts_error *error)
{
    for (int i = 0; i < TS_COUNT(other_formats); i++)
        if (ts_has_magic(bytes, size, other_formats[i].magic))
            return ts_fail(error, TS_BAD_INPUT,
                           "this looks like %s; a map is text, a Moving AI .map, PNG or PGM",
                           other_formats[i].name);
    return true;
}

static ts_map *parse_text(const ts_text *text, ts_error *error)
{
    const char *first = text->data + strspn(text->data, " \t\n");
    if (ts_has_magic(first, text->size - (size_t)(first - text->data), "P2"))
        return ts_map_read_plain_pgm((const unsigned char *)text->data, text->size, error);
    if (ts_map_is_movingai(text))
        return ts_map_read_movingai(text, error);
    return ts_map_read_text(text, error);
}

ts_map *ts_map_parse(const void *bytes, size_t size, ts_error *error)
{
    if (ts_has_magic(bytes, size, "\x89PNG"))
        return ts_map_read_png(bytes, size, error);
    if (ts_has_magic(bytes, size, "P5"))
        return ts_map_read_raw_pgm(bytes, size, error);
    /* Read undecoded where it can be, since its comments may be in any code page. */
    if (ts_has_magic(bytes, size, "P2"))
        return ts_map_read_plain_pgm(bytes, size, error);
    ts_text text;
    if (!check_format(bytes, size, error) || !ts_text_decode(bytes, size, &text, error))
        return NULL;
    ts_map *map = parse_text(&text, error);
    free(text.data);
    return map;
}

ts_map *ts_map_load(const char *path, ts_error *error)
{
    ts_bytes bytes;
    if (!ts_file_read(path, LARGEST_FILE, &bytes, error))
        return NULL;
    ts_map *map = ts_map_parse(bytes.data, bytes.size, error);
    free(bytes.data);
    if (!map)
        ts_error_prefix(error, "%s", path);
    return map;
}
