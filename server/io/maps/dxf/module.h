/* What tileswarm-dxf.so gives the program. It is a module so that nothing else needs C++ or
 * dxflib, and it is loaded only when a drawing is read. */
#ifndef TS_IO_MAPS_DXF_MODULE_H
#define TS_IO_MAPS_DXF_MODULE_H

#include <stdbool.h>
#include <stddef.h>

typedef enum ts_dxf_kind {
    TS_DXF_UNIT,   /* `flags` is $INSUNITS */
    TS_DXF_LAYER,  /* `name`; `flags` is 1 if it is switched off or frozen */
    TS_DXF_BLOCK,  /* `name`; its base is `at`, and its items follow */
    TS_DXF_END,    /* of the block */
    TS_DXF_PATH,   /* its vertices follow; `flags` are those below */
    TS_DXF_VERTEX, /* `at`; numbers: the bulge of the stretch that starts there */
    TS_DXF_ARC,    /* of an ellipse about `at`; numbers: major x, y, ratio, from, to in radians */
    TS_DXF_INSERT, /* block `name` at `at`; numbers: scale x, y, degrees, columns, rows, gap x, y */
    TS_DXF_UNREAD, /* a shape of another kind */
} ts_dxf_kind;

enum {
    TS_DXF_CLOSED = 1,
    TS_DXF_FILLED = 2,
};

/* Its texts last only for the call. */
typedef struct ts_dxf_item {
    ts_dxf_kind kind;
    const char *layer, *name;
    int flags;
    bool mirrored; /* its own x runs the other way, as it is seen from below */
    double at[2], numbers[7];
} ts_dxf_item;

typedef void ts_dxf_taker(void *owner, const ts_dxf_item *item);

/* Gives each item of the model in turn. The text must have passed ts_dxf_screen. False if memory
 * runs out. */
typedef bool ts_dxf_parser(const char *text, size_t size, ts_dxf_taker *take, void *owner);

#define TS_DXF_ENTRY "ts_dxf_parse"

#endif
