/* A DXF drawing as a map. With a floor it stays shapes. Bare walls become cells, whose outline and
 * openings are then found as a picture's are. */
#include "io/maps/dxf/layers.h"
#include "io/maps/map_formats.h"
#include "io/maps/shapes/features.h"
#include "io/maps/ways_out.h"
#include "runtime/error.h"
#include "space/fit.h"
#include "space/morphology.h"
#include "space/regions.h"

#include <stdlib.h>
#include <string.h>

/* In metres. */
#define MARGIN 1.0
#define THICKEST_HOLLOW 0.45
#define SMALLEST_PLAN 1.5
#define LARGEST_PLAN 2000.0

enum {
    MOST_FINE_CELLS = 6000000,
};

bool ts_map_is_dxf(const void *bytes, size_t size)
{
    /* Without blanks, a byte-order mark or the zeros of UTF-16. */
    char start[9] = "";
    const unsigned char *at = bytes;
    for (size_t i = 0, length = 0; i < size && i < 256 && length < sizeof start - 1; i++)
        if (at[i] > ' ' && at[i] < 127)
            start[length++] = (char)at[i];
    return strcasecmp(start, "0SECTION") == 0 || strncmp(start, "999", 3) == 0;
}

static const ts_dxf_layer *layer_of(const ts_dxf *drawing, const ts_dxf_path *path)
{
    return TS_ITEMS(ts_dxf_layer, drawing->layers) + path->layer;
}

/* ---- The unit -------------------------------------------------------------------------------- */

static ts_extent extent_of(const ts_dxf *drawing)
{
    ts_extent box = TS_NO_EXTENT;
    for (size_t i = 0; i < TS_ITEM_COUNT(ts_dxf_path, drawing->paths); i++) {
        const ts_dxf_path *path = TS_ITEMS(ts_dxf_path, drawing->paths) + i;
        for (size_t j = 0; layer_of(drawing, path)->role && j < path->count; j++)
            ts_extent_widen(&box, TS_ITEMS(ts_point, drawing->points)[path->first + j]);
    }
    return box;
}

/* In metres. Templates declare a unit that people then ignore, so an absurd one is overruled. */
static double choose_unit(const ts_dxf *drawing, int setting, ts_warnings *warnings)
{
    static const double set[] = {[TS_UNIT_M] = 1,
                                 [TS_UNIT_CM] = 0.01,
                                 [TS_UNIT_MM] = 0.001,
                                 [TS_UNIT_FT] = 0.3048,
                                 [TS_UNIT_IN] = 0.0254};
    static const double declared[] = {
        [1] = 0.0254, [2] = 0.3048,  [4] = 0.001, [5] = 0.01,
        [6] = 1,      [10] = 0.9144, [14] = 0.1,  [21] = 1200.0 / 3937};
    if (setting != TS_UNIT_AUTO)
        return set[setting];
    double unit =
        drawing->unit > 0 && drawing->unit < TS_COUNT(declared) ? declared[drawing->unit] : 0;
    double side = ts_extent_side(extent_of(drawing));
    if (side * unit >= SMALLEST_PLAN && side * unit <= LARGEST_PLAN)
        return unit;
    double guess = side > LARGEST_PLAN ? 0.001 : 1;
    if (guess != unit)
        ts_warn(warnings,
                "The drawing %s, so it was read in %s, which makes it %.4g m across. If that is "
                "wrong, set map_unit.",
                unit > 0 ? "declares a unit that no building fits" : "declares no unit",
                guess == 1 ? "metres" : "millimetres", side * guess);
    return guess;
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

typedef struct tracing {
    const ts_dxf *drawing;
    double unit;
    bool has_floor;
    ts_geometry shapes;
    ts_geometry areas; /* unless it has a floor, when they are among the shapes */
    size_t open;       /* lines that were left out, where only an outline would do */
} tracing;

static bool add_path(tracing *t, const ts_dxf_path *path, ts_error *error)
{
    static const int roles[] = {
        [TS_LAYER_WALL] = TS_ROLE_WALL,   [TS_LAYER_OBSTACLE] = TS_ROLE_WALL,
        [TS_LAYER_FLOOR] = TS_ROLE_FLOOR, [TS_LAYER_EXIT] = TS_AREA_EXIT,
        [TS_LAYER_START] = TS_AREA_START,
    };
    int use = layer_of(t->drawing, path)->role;
    bool solid = path->flags & (use == TS_LAYER_WALL ? TS_DXF_FILLED : TS_DXF_CLOSED);
    if (use == TS_LAYER_UNUSED || (!solid && (use == TS_LAYER_FLOOR || use == TS_LAYER_START))) {
        t->open += use != TS_LAYER_UNUSED;
        return true;
    }
    ts_geometry *to = t->has_floor || roles[use] == TS_ROLE_WALL ? &t->shapes : &t->areas;
    bool added = ts_feature_begin(to, roles[use], NULL, error) &&
                 ts_geometry_add_ring(to, solid ? TS_OUTLINE : TS_STROKE, error);
    for (size_t i = 0; added && i < path->count; i++) {
        ts_point at = TS_ITEMS(ts_point, t->drawing->points)[path->first + i];
        at = (ts_point){round(at.x * t->unit * 1e6) / 1e6, round(at.y * t->unit * 1e6) / 1e6};
        added = ts_geometry_add_point(to, at, error);
    }
    return added && ts_geometry_end_ring(to, error) && ts_feature_finish(to, 1, error);
}

static bool trace(tracing *t, ts_warnings *warnings, ts_error *error)
{
    const ts_dxf *drawing = t->drawing;
    size_t unread = 0;
    for (size_t i = 0; i < TS_ITEM_COUNT(ts_dxf_layer, drawing->layers); i++) {
        const ts_dxf_layer *layer = TS_ITEMS(ts_dxf_layer, drawing->layers) + i;
        t->has_floor |= layer->role == TS_LAYER_FLOOR;
        unread += layer->role ? layer->unread : 0;
    }
    for (size_t i = 0; i < TS_ITEM_COUNT(ts_dxf_path, drawing->paths); i++)
        if (!add_path(t, TS_ITEMS(ts_dxf_path, drawing->paths) + i, error))
            return false;
    if (unread > 0)
        ts_warn(warnings,
                "Hatches, splines, multilines and shapes in 3D are not read, and the chosen layers "
                "have %zu. If walls are missing, explode them in your CAD program.",
                unread);
    if (t->open > 0)
        ts_warn(warnings,
                "A floor or a start must be a closed polyline, so %zu open %s left out of those.",
                t->open, t->open == 1 ? "line was" : "lines were");
    return ts_geometry_has(&t->shapes, t->has_floor ? TS_ROLE_FLOOR : TS_ROLE_WALL) ||
           ts_refuse(error, "map_layers",
                     "the chosen layers have no %s; choose others with map_layers",
                     t->has_floor ? "closed polyline for the floor" : "lines for walls");
}

/* ---- Bare walls ------------------------------------------------------------------------------ */

/* A wall is drawn as its two faces, and the space between them is no room. */
static bool fill_hollow_walls(ts_map *map, ts_error *error)
{
    ts_regions spaces = {0};
    ts_map *roomy = ts_map_copy_walls(map, error);
    if (roomy)
        ts_map_invert(roomy);
    bool done = roomy &&
                ts_map_find_squares(roomy, (int)ceil(THICKEST_HOLLOW / map->frame.cell), error) &&
                ts_regions_find(map, false, &spaces, error);
    for (size_t i = 0; i < spaces.run_count; i++) {
        ts_run run = spaces.runs[i];
        spaces.at[run.region].chosen |=
            ts_map_any_wall(roomy, (ts_cell_box){run.from, run.row, run.to - run.from, 1});
    }
    ts_regions_fill(&spaces, false, map, true);
    ts_regions_free(&spaces);
    ts_map_release(roomy);
    return done;
}

/* Each line takes a cell from the door beside it, so the cells are finer than a world's. */
static ts_map *fine_walls(const ts_map *drawn, ts_error *error)
{
    int times = 4;
    while (times > 1 && (ts_map_cells(drawn) * times * times > MOST_FINE_CELLS ||
                         fmax(drawn->width, drawn->height) * times > TS_MAX_MAP_SIDE))
        times /= 2;
    ts_map_size size = ts_map_size_of(
        drawn, (ts_sizing){.map_cell = drawn->frame.cell / times, .tile_size = 1, .tile_cells = 1});
    return ts_map_fit_walls(drawn, &size, error);
}

static ts_map *map_of_walls(tracing *t, const ts_reading *reading, ts_map_origin *origin,
                            ts_error *error)
{
    ts_extent box = TS_NO_EXTENT;
    for (size_t i = 0; i < ts_feature_count(&t->shapes); i++)
        ts_extent_cover(&box, &t->shapes, ts_feature_at(&t->shapes, i));
    ts_frame frame = {.bounds = {{box.least.x - MARGIN, box.least.y - MARGIN},
                                 {box.most.x + MARGIN, box.most.y + MARGIN}}};
    ts_map *drawn = ts_map_from_shapes(&t->shapes, frame, error);
    ts_map *map = drawn ? fine_walls(drawn, error) : NULL;
    ts_map *exits = map ? ts_map_create(map->width, map->height, error) : NULL;
    if (exits) {
        map->cell = 0; /* it is as read, and not yet fitted */
        map->frame = (ts_frame){map->frame.corner, map->frame.cell, .scaled = true, .y_up = true};
    }
    bool done = exits && fill_hollow_walls(map, error) &&
                ts_find_ways_out(map, NULL, exits, reading, origin, error) &&
                ts_geometry_copy(&map->geometry, &t->areas, error);
    ts_map_release(exits);
    ts_map_release(drawn);
    return ts_map_keep_if(map, done);
}

/* ---- The whole ------------------------------------------------------------------------------- */

static bool list_layers(const ts_dxf *drawing, ts_map_origin *origin, ts_error *error)
{
    json_t *layers = ts_dxf_layers_json(drawing);
    char *text = layers ? json_dumps(layers, JSON_COMPACT) : NULL;
    origin->layers = text ? ts_blob_create(text, strlen(text)) : NULL;
    free(text);
    json_decref(layers);
    return origin->layers || ts_out_of_memory(error);
}

ts_map *ts_map_read_dxf(const ts_text *text, const ts_reading *reading, ts_map_origin *origin,
                        ts_error *error)
{
    if (reading->unit > TS_UNIT_IN) {
        ts_refuse(error, "map_unit", "a DXF drawing is in lengths, so map_unit must be one");
        return NULL;
    }
    ts_dxf drawing = {0};
    tracing t = {.drawing = &drawing};
    ts_map *map = NULL;
    if (ts_dxf_read(text, &drawing, error) &&
        ts_dxf_choose_layers(&drawing, reading->layers, &origin->warnings, error)) {
        t.unit = choose_unit(&drawing, reading->unit, &origin->warnings);
        if (trace(&t, &origin->warnings, error))
            map = t.has_floor ? ts_map_from_shapes(&t.shapes, (ts_frame){0}, error)
                              : map_of_walls(&t, reading, origin, error);
    }
    map = ts_map_keep_if(map, map && list_layers(&drawing, origin, error));
    origin->shapes = t.has_floor;
    ts_geometry_free(&t.shapes);
    ts_geometry_free(&t.areas);
    ts_dxf_free(&drawing);
    return map;
}
