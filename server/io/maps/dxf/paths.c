#include "io/maps/dxf/paths.h"

#include "io/maps/dxf/screen.h"
#include "platform/library.h"
#include "runtime/error.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

#define MODULE "tileswarm-dxf.so"
#define ARC_STEP (TS_PI / 36)

enum {
    MOST_POINTS = 5000000, /* on all layers, with each use of a block counted */
    MOST_LAYERS = 5000,
    DEEPEST_BLOCK = 16,
};

/* Where the x and y axes and the origin go. */
typedef struct placing {
    ts_point x, y, origin;
} placing;

/* A path, a use of a block, or something unread, as the file has it. */
typedef struct shape {
    ts_dxf_kind kind;
    ts_dxf_path path;
    bool in_block, mirrored;
    size_t block;
    double at[2], numbers[7]; /* of an insert */
} shape;

typedef struct block {
    ts_point base;
    size_t first, end; /* of its shapes */
} block;

typedef struct reader {
    ts_dxf *drawing;
    ts_list shapes, blocks, points;
    json_t *layer_names, *block_names; /* the index of each, by its name in capitals */
    size_t open_block;                 /* its index + 1, or 0 */
    double bulge;                      /* of the last vertex */
    bool in_path, failed;
    size_t work;
    ts_error *error;
} reader;

/* ---- Names ----------------------------------------------------------------------------------- */

/* Finds a name, or adds it with a copy of `blank` in the list. */
static bool find_named(json_t *names, const char *name, ts_list *list, const void *blank,
                       size_t size, size_t *index, ts_error *error)
{
    char key[256];
    snprintf(key, sizeof key, "%s", name);
    for (char *at = key; *at; at++)
        *at = (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
    const json_t *known = json_object_get(names, key);
    *index = known ? (size_t)json_integer_value(known) : list->size / size;
    if (!known && json_object_set_new_nocheck(names, key, json_integer((json_int_t)*index)) != 0)
        return ts_out_of_memory(error);
    return known || ts_list_append(list, blank, size, error);
}

static bool find_layer(reader *r, const char *name, size_t *index)
{
    ts_dxf_layer blank = {0};
    snprintf(blank.name, sizeof blank.name, "%s", *name ? name : "0");
    return find_named(r->layer_names, blank.name, &r->drawing->layers, &blank, sizeof blank, index,
                      r->error) &&
           (*index < MOST_LAYERS ||
            ts_fail(r->error, TS_BAD_INPUT, "a drawing may have at most %d layers", MOST_LAYERS));
}

static bool find_block(reader *r, const char *name, size_t *index)
{
    return find_named(r->block_names, name, &r->blocks, &(block){0}, sizeof(block), index,
                      r->error);
}

/* ---- Shapes, as the file has them ------------------------------------------------------------ */

static bool spend(reader *r, size_t points)
{
    r->work += points;
    return r->work <= MOST_POINTS ||
           ts_fail(r->error, TS_BAD_INPUT,
                   "the drawing has over %d points; save only the layers of its walls",
                   MOST_POINTS);
}

static shape *last_shape(const reader *r)
{
    return TS_ITEMS(shape, r->shapes) + TS_ITEM_COUNT(shape, r->shapes) - 1;
}

static bool add_point(reader *r, ts_point at)
{
    last_shape(r)->path.count++;
    return spend(r, 1) && ts_list_append(&r->points, &at, sizeof at, r->error);
}

/* The points of an ellipse after its start and before its end. */
static bool add_sweep(reader *r, ts_point centre, ts_point major, double ratio, double from,
                      double sweep)
{
    int steps = (int)ceil(fabs(sweep) / ARC_STEP);
    bool added = true;
    for (int i = 1; added && i < steps; i++) {
        ts_vec way = ts_heading(from + sweep * i / steps);
        added = add_point(r, (ts_point){centre.x + major.x * way.x - ratio * major.y * way.y,
                                        centre.y + major.y * way.x + ratio * major.x * way.y});
    }
    return added;
}

/* A bulge is the tangent of a quarter of the angle through which a stretch turns. */
static bool add_vertex(reader *r, ts_point to, double next_bulge)
{
    double bulge = r->bulge;
    r->bulge = next_bulge;
    if (last_shape(r)->path.count == 0 || fabs(bulge) < 1e-6)
        return add_point(r, to);
    ts_point from = TS_ITEMS(ts_point, r->points)[TS_ITEM_COUNT(ts_point, r->points) - 1];
    double aside = (1 / bulge - bulge) / 4;
    ts_point centre = {(from.x + to.x) / 2 - aside * (to.y - from.y),
                       (from.y + to.y) / 2 + aside * (to.x - from.x)};
    ts_point radius = {from.x - centre.x, from.y - centre.y};
    return add_sweep(r, centre, radius, 1, 0, 4 * ts_atan2(bulge, 1)) && add_point(r, to);
}

static bool add_arc(reader *r, const ts_dxf_item *item)
{
    const double *n = item->numbers;
    double from = fmod(n[3], 2 * TS_PI);
    double sweep = fmod(fmod(n[4] - n[3], 2 * TS_PI) + 2 * TS_PI, 2 * TS_PI);
    bool whole = sweep < 1e-6 || sweep > 2 * TS_PI - 1e-6;
    ts_point centre = {item->at[0], item->at[1]};
    ts_point ends[2];
    for (int i = 0; i < 2; i++) {
        ts_vec way = ts_heading(from + (whole ? 0 : i * sweep));
        ends[i] = (ts_point){centre.x + n[0] * way.x - n[2] * n[1] * way.y,
                             centre.y + n[1] * way.x + n[2] * n[0] * way.y};
    }
    return add_point(r, ends[0]) &&
           add_sweep(r, centre, (ts_point){n[0], n[1]}, n[2], from, whole ? 2 * TS_PI : sweep) &&
           add_point(r, ends[1]);
}

static bool end_path(reader *r)
{
    const ts_dxf_path *path = r->in_path ? &last_shape(r)->path : NULL;
    r->in_path = false;
    return !path || path->count < 2 || !(path->flags & TS_DXF_CLOSED) ||
           add_vertex(r, TS_ITEMS(ts_point, r->points)[path->first], 0);
}

static bool add_shape(reader *r, const ts_dxf_item *item)
{
    shape made = {item->kind,
                  {.first = TS_ITEM_COUNT(ts_point, r->points), .flags = item->flags},
                  .in_block = r->open_block > 0,
                  .mirrored = item->mirrored};
    memcpy(made.at, item->at, sizeof made.at);
    memcpy(made.numbers, item->numbers, sizeof made.numbers);
    if (!find_layer(r, item->layer, &made.path.layer) ||
        (item->kind == TS_DXF_INSERT && !find_block(r, item->name, &made.block)) || !spend(r, 2) ||
        !ts_list_append(&r->shapes, &made, sizeof made, r->error))
        return false;
    if (r->open_block > 0)
        TS_ITEMS(block, r->blocks)[r->open_block - 1].end = TS_ITEM_COUNT(shape, r->shapes);
    r->in_path = item->kind == TS_DXF_PATH;
    return item->kind != TS_DXF_ARC || add_arc(r, item);
}

static bool add_item(reader *r, const ts_dxf_item *item)
{
    ts_point at = {item->at[0], item->at[1]};
    size_t index = 0;
    if (item->kind == TS_DXF_VERTEX)
        return !r->in_path || add_vertex(r, at, item->numbers[0]);
    if (!end_path(r))
        return false;
    switch (item->kind) {
    case TS_DXF_UNIT:
        r->drawing->unit = item->flags;
        return true;
    case TS_DXF_LAYER:
        if (!find_layer(r, item->name, &index))
            return false;
        TS_ITEMS(ts_dxf_layer, r->drawing->layers)[index].hidden = item->flags;
        return true;
    case TS_DXF_BLOCK:
        if (!find_block(r, item->name, &index))
            return false;
        TS_ITEMS(block, r->blocks)[index] = (block){at, .first = TS_ITEM_COUNT(shape, r->shapes)};
        r->open_block = index + 1;
        return true;
    case TS_DXF_END:
        r->open_block = 0;
        return true;
    default:
        return add_shape(r, item);
    }
}

static void take(void *owner, const ts_dxf_item *item)
{
    reader *r = owner;
    r->failed = r->failed || !add_item(r, item);
}

/* ---- Putting them in place ------------------------------------------------------------------- */

static ts_point turn(const placing *by, ts_point way)
{
    return (ts_point){by->x.x * way.x + by->y.x * way.y, by->x.y * way.x + by->y.y * way.y};
}

static ts_point move(const placing *by, ts_point at)
{
    ts_point turned = turn(by, at);
    return (ts_point){by->origin.x + turned.x, by->origin.y + turned.y};
}

static bool place_path(reader *r, ts_dxf_path path, const placing *by)
{
    const ts_point *own = TS_ITEMS(ts_point, r->points) + path.first;
    ts_dxf *drawing = r->drawing;
    path.first = TS_ITEM_COUNT(ts_point, drawing->points);
    if (path.count > 3 && own[0].x == own[path.count - 1].x && own[0].y == own[path.count - 1].y)
        path.flags |= TS_DXF_CLOSED;
    else
        path.flags = 0;
    for (size_t i = 0; i < path.count; i++) {
        ts_point at = move(by, own[i]);
        if (!ts_list_append(&drawing->points, &at, sizeof at, r->error))
            return false;
    }
    TS_ITEMS(ts_dxf_layer, drawing->layers)[path.layer].paths++;
    return ts_list_append(&drawing->paths, &path, sizeof path, r->error);
}

/* Of one copy in the grid of an insert. */
static placing placing_of(const shape *use, const block *used, const placing *outer, size_t column,
                          size_t row)
{
    const double *n = use->numbers;
    ts_vec way = ts_heading(fmod(n[2], 360) * TS_PI / 180);
    placing turned = {turn(outer, (ts_point){way.x, way.y}), turn(outer, (ts_point){-way.y, way.x}),
                      move(outer, (ts_point){use->at[0], use->at[1]})};
    ts_point corner = {(double)column * n[5] - n[0] * used->base.x,
                       (double)row * n[6] - n[1] * used->base.y};
    return (placing){turn(&turned, (ts_point){n[0], 0}), turn(&turned, (ts_point){0, n[1]}),
                     move(&turned, corner)};
}

/* What a block has on layer 0, which is the first, takes the layer on which the block is used. */
// NOLINTNEXTLINE(misc-no-recursion): blocks nest, to DEEPEST_BLOCK at most
static bool place(reader *r, const shape *it, placing by, size_t outer_layer, int depth)
{
    ts_dxf_path path = it->path;
    path.layer = path.layer == 0 ? outer_layer : path.layer;
    if (it->mirrored)
        by.x = (ts_point){-by.x.x, -by.x.y};
    TS_ITEMS(ts_dxf_layer, r->drawing->layers)[path.layer].unread += it->kind == TS_DXF_UNREAD;
    if (!spend(r, path.count + 1))
        return false;
    if (it->kind != TS_DXF_INSERT)
        return path.count < 2 || place_path(r, path, &by);
    if (depth == DEEPEST_BLOCK)
        return ts_fail(r->error, TS_BAD_INPUT, "the drawing's blocks lie over %d deep in others",
                       DEEPEST_BLOCK);
    const block *used = TS_ITEMS(block, r->blocks) + it->block;
    size_t columns = (size_t)fmax(it->numbers[3], 1);
    bool placed = true;
    for (size_t copy = 0; placed && copy < columns * (size_t)fmax(it->numbers[4], 1); copy++) {
        placing inner = placing_of(it, used, &by, copy % columns, copy / columns);
        placed = spend(r, 1);
        for (size_t i = used->first; placed && i < used->end; i++)
            placed = place(r, TS_ITEMS(shape, r->shapes) + i, inner, path.layer, depth + 1);
    }
    return placed;
}

/* ---- The whole ------------------------------------------------------------------------------- */

/* It stays loaded, since another thread may be using it. */
static ts_dxf_parser *load_parser(ts_error *error)
{
    char path[PATH_MAX];
    if (!ts_find_module(MODULE, path)) {
        ts_fail(error, TS_BAD_INPUT,
                "this is a DXF drawing, and this copy of Tileswarm cannot read those. Install g++ "
                "and libdxflib-dev and run make again, or save the floor as PNG. From Python, "
                "convert it first with the program's 'map export'");
        return NULL;
    }
    void *module = ts_library_open(path, TS_BIND_NOW);
    void *address = module ? ts_library_symbol(module, TS_DXF_ENTRY) : NULL;
    ts_dxf_parser *parse = NULL;
    memcpy(&parse, &address, sizeof address);
    if (!parse)
        ts_fail(error, TS_FAILED, "cannot load DXF support: %s", ts_library_failure());
    return parse;
}

bool ts_dxf_read(const ts_text *text, ts_dxf *drawing, ts_error *error)
{
    ts_list kept = {0};
    reader r = {drawing, .layer_names = json_object(), .block_names = json_object(),
                .error = error};
    size_t first_layer = 0;
    ts_dxf_parser *parse = ts_dxf_screen(text, &kept, error) ? load_parser(error) : NULL;
    bool read = parse && find_layer(&r, "0", &first_layer) &&
                (parse(kept.buffer.data, kept.size, take, &r) || ts_out_of_memory(error)) &&
                !r.failed && end_path(&r);
    r.work = 0;
    for (size_t i = 0; read && i < TS_ITEM_COUNT(shape, r.shapes); i++) {
        const shape *it = TS_ITEMS(shape, r.shapes) + i;
        read = it->in_block || place(&r, it, (placing){.x = {1, 0}, .y = {0, 1}}, first_layer, 0);
    }
    json_decref(r.layer_names);
    json_decref(r.block_names);
    ts_buffer_free(&r.shapes.buffer);
    ts_buffer_free(&r.blocks.buffer);
    ts_buffer_free(&r.points.buffer);
    ts_buffer_free(&kept.buffer);
    return read;
}

void ts_dxf_free(ts_dxf *drawing)
{
    ts_buffer_free(&drawing->layers.buffer);
    ts_buffer_free(&drawing->paths.buffer);
    ts_buffer_free(&drawing->points.buffer);
}
