/* A DXF drawing as plain paths on layers, with its curves flattened and its blocks put in place. */
#ifndef TS_IO_MAPS_DXF_PATHS_H
#define TS_IO_MAPS_DXF_PATHS_H

#include "io/maps/dxf/module.h"
#include "io/text/text.h"
#include "space/geometry.h"

typedef struct ts_dxf_layer {
    char name[256];
    bool hidden;
    size_t paths, unread; /* the shapes on it that were read, and that were not */
    int role;             /* the caller's own, and 0 at first */
} ts_dxf_layer;

typedef struct ts_dxf_path {
    size_t layer, first, count; /* the last two are of its points */
    int flags;                  /* a closed one ends on its first point */
} ts_dxf_path;

typedef struct ts_dxf {
    ts_list layers, paths, points; /* of ts_dxf_layer, ts_dxf_path and ts_point */
    int unit;                      /* $INSUNITS, or 0 */
} ts_dxf;

/* `drawing` starts as all zeros, and must be freed even on failure. */
bool ts_dxf_read(const ts_text *text, ts_dxf *drawing, ts_error *error);
void ts_dxf_free(ts_dxf *drawing);

#define TS_ITEMS(type, list) ((type *)(list).buffer.data)
#define TS_ITEM_COUNT(type, list) ((list).size / sizeof(type))

#endif
