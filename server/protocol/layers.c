#include "protocol/layers.h"

#include "io/text/base64.h"
#include "live/window.h"
#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_PATCHES = 256,
    WIDEST_DOTS = 2048, /* so that a square is no larger than a pixel */
    LONGEST_GAP = 255,
    LAYER_DIGITS = 4,
};

/* ---- Walking --------------------------------------------------------------------------------- */

ts_sprite_walk ts_sprites_in(const ts_snapshot *snapshot, ts_rect rect)
{
    if (snapshot->wishes.in_closeups) {
        const ts_closeup *closeup = ts_snapshot_closeup(snapshot, rect);
        const ts_sprite *first = closeup->sprites.data;
        return (ts_sprite_walk){snapshot, rect, .last_row = -1, .next = first,
                                .row_end = first ? first + closeup->count : NULL};
    }
    const ts_layout *layout = &snapshot->layout;
    return (ts_sprite_walk){
        .snapshot = snapshot,
        .rect = rect,
        .first_column = ts_square_at(rect.left, layout->tile, layout->arity),
        .last_column = ts_square_at(rect.right, layout->tile, layout->arity),
        .row = ts_square_at(rect.top, layout->tile, layout->arity),
        .last_row = ts_square_at(rect.bottom, layout->tile, layout->arity),
    };
}

const ts_sprite *ts_next_sprite(ts_sprite_walk *walk)
{
    for (;;) {
        while (walk->next != walk->row_end)
            if (ts_rect_holds(walk->rect, walk->next++))
                return walk->next - 1;
        if (walk->row > walk->last_row)
            return NULL;
        const ts_sprite *sprites = walk->snapshot->sprites.data;
        const uint32_t *starts = walk->snapshot->tile_starts.data;
        int row_start = walk->row++ * walk->snapshot->layout.arity;
        walk->next = sprites + starts[row_start + walk->first_column];
        walk->row_end = sprites + starts[row_start + walk->last_column + 1];
    }
}

static void open_grid(ts_packet *message, const char *name, ts_window w)
{
    ts_write_key(message, name);
    ts_write_format(message, "{\"x\":%.9g,\"y\":%.9g,\"cell\":%.9g,\"columns\":%d,\"rows\":%d,",
                    w.column * w.cell, w.row * w.cell, w.cell, w.columns, w.rows);
}

/* ---- Density --------------------------------------------------------------------------------- */

static void count_agents(const ts_snapshot *snapshot, ts_window w, uint32_t *counts)
{
    ts_rect whole = ts_window_rect(w);
    ts_sprite_walk walk = ts_sprites_in(snapshot, whole);
    for (const ts_sprite *sprite; (sprite = ts_next_sprite(&walk));) {
        int column = ts_square_at(sprite->x - whole.left, w.cell, w.columns);
        int row = ts_square_at(sprite->y - whole.top, w.cell, w.rows);
        counts[(sprite->kind * w.rows + row) * w.columns + column]++;
    }
}

static void write_density(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect)
{
    ts_window w = ts_density_window(rect, &snapshot->layout);
    int squares = w.columns * w.rows;
    uint32_t *counts =
        calloc((size_t)squares, sizeof *counts * (size_t)snapshot->model->kind_count);
    if (!counts) {
        message->failed = true;
        return;
    }
    const ts_closeup *closeup = ts_snapshot_closeup(snapshot, rect);
    if (!snapshot->wishes.in_closeups)
        count_agents(snapshot, w, counts);
    else if (closeup)
        memcpy(counts, closeup->density.data,
               sizeof *counts * (size_t)(squares * snapshot->model->kind_count));
    open_grid(message, "density", w);
    ts_write(message, "\"values\":{");
    for (int kind = 0; kind < snapshot->model->kind_count; kind++) {
        ts_write_key(message, snapshot->model->kinds[kind].name);
        ts_write(message, "[");
        for (int i = 0; i < squares; i++)
            ts_write_integer_item(message, counts[kind * squares + i]);
        ts_write_close(message, "],");
    }
    ts_write_close(message, "}},");
    free(counts);
}

/* ---- Dots ------------------------------------------------------------------------------------ */

/* Writes the squares whose bits are set, as a byte for each: the number of empty squares before it.
 * The byte LONGEST_GAP passes over that many and has no dot. `gaps` is room to work in. */
static void write_gaps(ts_packet *message, const uint64_t *bits, size_t words, uint8_t *gaps)
{
    size_t size = 0;
    size_t next = 0;
    for (size_t word = 0; word < words; word++) {
        for (uint64_t left = bits[word]; left; left &= left - 1) {
            size_t square = 64 * word + (size_t)__builtin_ctzll(left);
            for (; square - next >= LONGEST_GAP; next += LONGEST_GAP)
                gaps[size++] = LONGEST_GAP;
            gaps[size++] = (uint8_t)(square - next);
            next = square + 1;
        }
    }
    ts_write_json(message, ts_base64_encode(gaps, size));
}

static size_t count_sprites(const ts_snapshot *snapshot, ts_rect rect, size_t most)
{
    size_t count = 0;
    ts_sprite_walk walk = ts_sprites_in(snapshot, rect);
    while (count <= most && ts_next_sprite(&walk))
        count++;
    return count;
}

/* Sets a bit for each agent, in a plane of `words` for each kind. */
static void mark_squares(const ts_snapshot *snapshot, ts_rect rect, ts_window w, size_t words,
                         uint64_t *bits)
{
    ts_sprite_walk walk = ts_sprites_in(snapshot, rect);
    for (const ts_sprite *sprite; (sprite = ts_next_sprite(&walk));) {
        int column = ts_square_at(sprite->x - w.column * w.cell, w.cell, w.columns);
        int row = ts_square_at(sprite->y - w.row * w.cell, w.cell, w.rows);
        size_t square = (size_t)row * (size_t)w.columns + (size_t)column;
        bits[sprite->kind * words + square / 64] |= UINT64_C(1) << square % 64;
    }
}

bool ts_write_dots(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect, size_t most)
{
    size_t count = count_sprites(snapshot, rect, most);
    if (count > most)
        return false;
    const ts_model *model = snapshot->model;
    ts_window w =
        ts_window_over(rect, snapshot->layout.tile / WIDEST_DOTS, WIDEST_DOTS, &snapshot->layout);
    size_t squares = (size_t)w.columns * (size_t)w.rows;
    size_t words = squares / 64 + 1;
    uint64_t *bits = calloc(words * (size_t)model->kind_count + 1, sizeof *bits);
    uint8_t *gaps = malloc(count + squares / LONGEST_GAP + 1);
    if (bits && gaps) {
        mark_squares(snapshot, rect, w, words, bits);
        ts_write(message, ",");
        open_grid(message, "dots", w);
        ts_write(message, "\"values\":{");
        for (int kind = 0; kind < model->kind_count; kind++) {
            ts_write_key(message, model->kinds[kind].name);
            write_gaps(message, bits + (size_t)kind * words, snapshot->counts[kind] ? words : 0,
                       gaps);
            ts_write(message, ",");
        }
        ts_write_close(message, "}}");
    } else {
        message->failed = true;
    }
    free(bits);
    free(gaps);
    return true;
}

/* ---- Rasters --------------------------------------------------------------------------------- */

static double block_sum(const float *plane, int side, int block, int column, int row)
{
    double sum = 0;
    for (int y = row * block; y < (row + 1) * block && y < side; y++)
        for (int x = column * block; x < (column + 1) * block && x < side; x++)
            sum += plane[y * side + x];
    return sum;
}

/* The `values` of a grid, and its end. `names` ends in NULL. */
static void write_planes(ts_packet *message, const ts_raster *raster, ts_window w,
                         const char *const *names)
{
    const float *plane = raster->values.data;
    ts_write(message, "\"values\":{");
    for (; *names; names++, plane += raster->side * raster->side) {
        ts_write_format(message, "\"%s\":[", *names);
        for (int row = w.row; row < w.row + w.rows; row++)
            for (int column = w.column; column < w.column + w.columns; column++)
                ts_write_real_item(message, block_sum(plane, raster->side, w.block, column, row),
                                   LAYER_DIGITS);
        ts_write_close(message, "],");
    }
    ts_write_close(message, "}},");
}

static void write_raster(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect,
                         const char *name, const ts_raster *raster, const char *plane)
{
    ts_window w = ts_window_over(rect, raster->cell, TS_WIDEST_GRID, &snapshot->layout);
    open_grid(message, name, w);
    write_planes(message, raster, w, (const char *const[]){plane, NULL});
}

static void write_tiles(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect, bool traced)
{
    static const char *const loads[] = {"agents", "gathered", "messages", NULL};
    static const char *const traffic[] = {"agents",  "gathered", "messages", "requests",
                                          "refused", "left",     "arrived",  NULL};
    ts_window w = ts_window_over(rect, snapshot->tiles.cell, TS_WIDEST_GRID, &snapshot->layout);
    open_grid(message, "tiles", w);
    ts_write_format(message, "\"reach\":%d,", snapshot->reach);
    write_planes(message, &snapshot->tiles, w,
                 traced && snapshot->trace.state == TS_TRACE_READY ? traffic : loads);
}

static void write_patches(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect,
                          const char *name, const ts_patch_copy *patches)
{
    ts_window w = ts_window_over(rect, patches->grid.side, WIDEST_PATCHES, &snapshot->layout);
    open_grid(message, name, w);
    ts_write_format(message, "\"block\":%d,\"values\":{\"value\":[", w.block);
    for (int row = w.row; row < w.row + w.rows; row++)
        for (int column = w.column; column < w.column + w.columns; column++)
            ts_write_real_item(message, ts_patch_copy_mean(patches, w.block, column, row),
                               LAYER_DIGITS);
    ts_write_close(message, "]}},");
}

void ts_write_layers(ts_packet *message, const ts_snapshot *snapshot, const ts_viewport *view,
                     ts_rect rect, bool crowded)
{
    const ts_model *model = snapshot->model;
    ts_write(message, "{");
    if (crowded || ts_viewport_shows(view, "density"))
        write_density(message, snapshot, rect);
    if (ts_viewport_shows(view, "deaths"))
        write_raster(message, snapshot, rect, "deaths", &snapshot->deaths, "deaths");
    if (ts_viewport_shows(view, "tiles"))
        write_tiles(message, snapshot, rect, view->trace != TS_NO_TRACE);
    for (int i = 0; i < model->layer_count && i < TS_MAX_SAMPLED; i++)
        if (ts_viewport_shows(view, model->layers[i].name))
            write_raster(message, snapshot, rect, model->layers[i].name,
                         &snapshot->layers[i].raster, "value");
    for (int i = 0; i < model->patch_count; i++) {
        ts_layer_name name = ts_patch_layer_name(&model->patches[i]);
        if (!model->patches[i].hidden && ts_viewport_shows(view, name.text))
            write_patches(message, snapshot, rect, name.text, &snapshot->patches[i]);
    }
    ts_write_close(message, "}");
}
