#include "io/maps/picture.h"

#include "io/file.h"
#include "io/maps/picture_formats.h"
#include "runtime/error.h"
#include <inttypes.h>
#include <stdlib.h>

static const struct {
    const char *magic;
    bool (*decode)(const unsigned char *bytes, size_t size, ts_picture *picture, ts_error *error);
} decoders[] = {
    {"\x89PNG", ts_png_decode},
    {"\xFF\xD8\xFF", ts_jpeg_decode},
    {"P5", ts_pgm_decode},
    {"P2", ts_pgm_decode},
};

static int find_decoder(const void *bytes, size_t size)
{
    for (int i = 0; i < TS_COUNT(decoders); i++)
        if (ts_has_magic(bytes, size, decoders[i].magic))
            return i;
    return -1;
}

bool ts_is_picture(const void *bytes, size_t size)
{
    return find_decoder(bytes, size) >= 0;
}

bool ts_picture_decode(const void *bytes, size_t size, ts_picture *picture, ts_error *error)
{
    *picture = (ts_picture){0};
    int found = find_decoder(bytes, size);
    if (found < 0)
        return ts_fail(error, TS_BAD_INPUT, "this is no PNG, JPEG or PGM image");
    if (decoders[found].decode(bytes, size, picture, error))
        return true;
    ts_picture_free(picture);
    return false;
}

bool ts_picture_create(ts_picture *picture, int64_t width, int64_t height, ts_error *error)
{
    if (width < 1 || height < 1 || width > TS_MAX_MAP_SIDE || height > TS_MAX_MAP_SIDE)
        return ts_fail(error, TS_BAD_INPUT,
                       "the picture's pixels make %" PRId64 " x %" PRId64 " cells; each side must "
                       "be from 1 to %d, so crop it or save it smaller",
                       width, height, TS_MAX_MAP_SIDE);
    *picture = (ts_picture){(int)width, (int)height, NULL};
    picture->pixels = calloc(ts_picture_pixels(picture), sizeof *picture->pixels);
    return picture->pixels || ts_out_of_memory(error);
}

void ts_picture_free(ts_picture *picture)
{
    free(picture->pixels);
    *picture = (ts_picture){0};
}
