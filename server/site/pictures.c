/* PNG and JPEG, by the reader that holds their decoders. */
#include "io/maps/picture_formats.h"
#include "platform/browser/host.h"
#include "site/readers/reader.h"

#include <stdlib.h>
#include <string.h>

static bool unpack(const ts_picture_block *block, ts_picture *picture, ts_error *error)
{
    if (block->error.status != TS_OK) {
        *error = block->error;
        return false;
    }
    if (!ts_picture_create(picture, block->width, block->height, error) ||
        (block->has_levels && !ts_picture_add_levels(picture, error)))
        return false;
    size_t count = ts_picture_pixels(picture);
    memcpy(picture->pixels, block->pixels, count * sizeof *picture->pixels);
    if (block->has_levels)
        memcpy(picture->levels, block->pixels + count, count * sizeof *picture->levels);
    return true;
}

bool ts_png_decode(const unsigned char *bytes, size_t size, ts_picture *picture, ts_error *error)
{
    char failure[sizeof error->message];
    ts_picture_block *block = ts_js_read("pictures", bytes, size, failure, sizeof failure);
    bool is_read = block ? unpack(block, picture, error) : ts_fail(error, TS_FAILED, "%s", failure);
    free(block);
    return is_read;
}

bool ts_jpeg_decode(const unsigned char *bytes, size_t size, ts_picture *picture, ts_error *error)
{
    return ts_png_decode(bytes, size, picture, error);
}
