/* A reader is a WebAssembly module of its own. It takes a file's bytes and gives back one block
 * without pointers, which web/wasm/readers.ts copies to the engine. */
#ifndef TS_SITE_READERS_READER_H
#define TS_SITE_READERS_READER_H

#include "io/maps/dxf/module.h"
#include "io/maps/picture.h"

/* Each block starts with its size. NULL if memory runs out. A module is used only once, so it frees
 * nothing. */
TS_API void *ts_reader_read(const unsigned char *bytes, size_t size);

typedef struct ts_picture_block {
    size_t size;
    ts_error error;
    int width, height;
    bool has_levels; /* which follow the pixels */
    ts_pixel pixels[];
} ts_picture_block;

typedef struct ts_drawing_block {
    size_t size;
    char items[]; /* each ts_dxf_item is followed by its layer and its name, with their NULs */
} ts_drawing_block;

#endif
