#include "io/maps/picture_formats.h"
#include "site/readers/reader.h"

#include <stdlib.h>
#include <string.h>

/* The engine has seen that it is one or the other. */
void *ts_reader_read(const unsigned char *bytes, size_t size)
{
    ts_picture picture = {0};
    ts_error error = {0};
    bool is_read =
        (bytes[0] == 0xFF ? ts_jpeg_decode : ts_png_decode)(bytes, size, &picture, &error);
    size_t count = is_read ? ts_picture_pixels(&picture) : 0;
    size_t level_bytes = picture.levels ? count * sizeof *picture.levels : 0;
    size_t total = sizeof(ts_picture_block) + count * sizeof(ts_pixel) + level_bytes;
    ts_picture_block *block = malloc(total);
    if (!block)
        return NULL;
    *block = (ts_picture_block){total, is_read ? (ts_error){0} : error, picture.width,
                                picture.height, level_bytes > 0};
    if (count > 0)
        memcpy(block->pixels, picture.pixels, count * sizeof(ts_pixel));
    if (level_bytes > 0)
        memcpy(block->pixels + count, picture.levels, level_bytes);
    return block;
}
