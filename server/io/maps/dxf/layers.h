/* What each layer of a DXF drawing is for. */
#ifndef TS_IO_MAPS_DXF_LAYERS_H
#define TS_IO_MAPS_DXF_LAYERS_H

#include "io/maps/dxf/paths.h"
#include "runtime/warnings.h"
#include <jansson.h>

typedef enum ts_layer_role {
    TS_LAYER_UNUSED,
    TS_LAYER_WALL,     /* lines */
    TS_LAYER_OBSTACLE, /* the same, but what they close is solid */
    TS_LAYER_FLOOR,
    TS_LAYER_EXIT,
    TS_LAYER_START,
} ts_layer_role;

/* Gives each layer its role from a choice such as "A-WALL, rooms:floor". If that is empty, their
 * names decide, with a warning. */
bool ts_dxf_choose_layers(ts_dxf *drawing, const char *choice, ts_warnings *warnings,
                          ts_error *error);

/* The name, shapes and role of those that hold anything. NULL when memory runs out. */
json_t *ts_dxf_layers_json(const ts_dxf *drawing);

#endif
