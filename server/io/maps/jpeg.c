/* JPEG images, turned upright as their Exif data asks. */
#include "io/maps/picture_formats.h"

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

enum {
    MOST_SCANS = 100, /* of a progressive image, each of which is a pass over all of it */
    ORIENTATION_TAG = 0x112,
};

typedef struct reader {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    ts_picture *picture;
    ts_error *error;
} reader;

static void on_error(j_common_ptr jpeg)
{
    reader *in = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    ts_fail(in->error, TS_BAD_INPUT, "the JPEG image is damaged: %s", message);
    longjmp(in->escape, 1);
}

/* libjpeg would paint the rest of a broken image grey, and only warn. */
static void on_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
    reader *in = jpeg->client_data;
    if (in->jpeg.input_scan_number <= MOST_SCANS)
        return;
    ts_fail(in->error, TS_BAD_INPUT, "the JPEG image has over %d scans", MOST_SCANS);
    longjmp(in->escape, 1);
}

/* ---- Exif ---- */

typedef struct tiff {
    const unsigned char *bytes;
    size_t size;
} tiff;

/* 0 past the end. */
static size_t tiff_number(tiff data, size_t at, size_t width)
{
    size_t number = 0;
    for (size_t i = 0; at + width <= data.size && i < width; i++)
        number = number << 8 | data.bytes[data.bytes[0] == 'I' ? at + width - 1 - i : at + i];
    return number;
}

/* From 1, upright, to 8. */
static int orientation_of(jpeg_saved_marker_ptr marker)
{
    static const char magic[6] = "Exif";
    for (; marker; marker = marker->next) {
        if (marker->data_length < sizeof magic || memcmp(marker->data, magic, sizeof magic) != 0)
            continue;
        tiff data = {marker->data + sizeof magic, marker->data_length - sizeof magic};
        size_t list = tiff_number(data, 4, 4);
        for (size_t i = 0; i < tiff_number(data, list, 2); i++) {
            size_t entry = list + 2 + 12 * i;
            size_t value = tiff_number(data, entry + 8, 2);
            if (tiff_number(data, entry, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
                return (int)value;
        }
    }
    return 1;
}

static ts_pixel *upright_place(ts_picture *picture, int orientation, int column, int row)
{
    int x = orientation >= 5 ? row : column;
    int y = orientation >= 5 ? column : row;
    int turn = (orientation - 1) % 4;
    x = turn == 1 || turn == 2 ? picture->width - 1 - x : x;
    y = turn >= 2 ? picture->height - 1 - y : y;
    return &picture->pixels[(size_t)y * (size_t)picture->width + (size_t)x];
}

/* ---- Pixels ---- */

static ts_pixel pixel_at(const JSAMPLE *samples, int channels)
{
    /* Files store CMYK inverted. */
    int64_t light = channels == 4 ? samples[3] * 257 : TS_FULL;
    return ts_pixel_of(samples[0] * light / 255, samples[1] * light / 255, samples[2] * light / 255,
                       TS_FULL);
}

static bool read_image(reader *in, const unsigned char *bytes, size_t size)
{
    struct jpeg_decompress_struct *jpeg = &in->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->progress = &in->progress;
    jpeg_mem_src(jpeg, bytes, size);
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    int orientation = orientation_of(jpeg->marker_list);
    if (!ts_picture_create(in->picture, orientation >= 5 ? jpeg->image_height : jpeg->image_width,
                           orientation >= 5 ? jpeg->image_width : jpeg->image_height, in->error))
        return false;

    jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_RGB;
    jpeg->dct_method = JDCT_ISLOW; /* the one method that gives the same bits on every CPU */
    jpeg_start_decompress(jpeg);
    int channels = jpeg->output_components;
    JSAMPARRAY line = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                              jpeg->output_width * (unsigned)channels, 1);
    for (int row = 0; row < (int)jpeg->output_height; row++) {
        jpeg_read_scanlines(jpeg, line, 1);
        for (int column = 0; column < (int)jpeg->output_width; column++)
            *upright_place(in->picture, orientation, column, row) =
                pixel_at(&line[0][column * channels], channels);
    }
    return true;
}

/* All that must survive libjpeg's jump is in the caller's `reader`. */
static bool try_reading(reader *in, const unsigned char *bytes, size_t size)
{
    if (setjmp(in->escape))
        return false;
    return read_image(in, bytes, size);
}

bool ts_jpeg_decode(const unsigned char *bytes, size_t size, ts_picture *picture, ts_error *error)
{
    reader in = {.picture = picture, .error = error, .progress.progress_monitor = on_progress};
    in.jpeg.err = jpeg_std_error(&in.errors);
    in.jpeg.client_data = &in;
    in.errors.error_exit = on_error;
    in.errors.emit_message = on_message;
    bool read = try_reading(&in, bytes, size);
    jpeg_destroy_decompress(&in.jpeg);
    return read;
}
