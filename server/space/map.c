#include "space/map.h"

#include "runtime/error.h"
#include "space/building.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

ts_map *ts_map_create(int64_t width, int64_t height, ts_error *error)
{
    if (width >= 1 && height >= 1 && width <= TS_MAX_MAP_SIDE && height <= TS_MAX_MAP_SIDE)
        return ts_map_allocate((int)width, (int)height, error);
    ts_fail(error, TS_BAD_INPUT,
            "the map is %" PRId64 " x %" PRId64 " cells; each side must be from 1 to %d", width,
            height, TS_MAX_MAP_SIDE);
    return NULL;
}

ts_map *ts_map_allocate(int width, int height, ts_error *error)
{
    size_t stride = ((size_t)width + 63) / 64;
    ts_map *map = malloc(sizeof *map);
    uint64_t *walls = calloc(stride * (size_t)height, sizeof *walls);
    if (!map || !walls) {
        free(map);
        free(walls);
        ts_out_of_memory(error);
        return NULL;
    }
    *map = (ts_map){.width = width, .height = height, .stride = stride, .walls = walls};
    map->frame.cell = 1;
    atomic_init(&map->references, 1);
    return map;
}

ts_map *ts_map_copy_walls(const ts_map *map, ts_error *error)
{
    ts_map *copy = ts_map_allocate(map->width, map->height, error);
    if (!copy)
        return NULL;
    memcpy(copy->walls, map->walls, ts_map_walls_size(map));
    copy->blocked = map->blocked;
    return copy;
}

ts_map *ts_map_retain(ts_map *map)
{
    /* Pairs with nothing: the caller's own reference keeps the map alive. */
    atomic_fetch_add_explicit(&map->references, 1, memory_order_relaxed);
    return map;
}

static bool was_last_reference(ts_map *map)
{
    /* Pairs with itself in other threads, so that all their reads come before the free. */
    return map && atomic_fetch_sub_explicit(&map->references, 1, memory_order_acq_rel) == 1;
}

static void free_one_floor(ts_map *map)
{
    free(map->walls);
    free(map->marks);
    ts_geometry_free(&map->geometry);
    if (map->origin) {
        ts_blob_release(map->origin->file);
        ts_blob_release(map->origin->areas);
        ts_blob_release(map->origin->layers);
    }
    free(map->origin);
    free(map->areas);
    free(map);
}

void ts_building_free(ts_building *building)
{
    for (int i = 0; i < building->storey_count; i++)
        if (was_last_reference(building->plans[i]))
            free_one_floor(building->plans[i]);
    if (was_last_reference(building->aprons))
        free_one_floor(building->aprons);
    free(building->seams);
    free(building->sheet_of_block);
    free(building);
}

void ts_map_release(ts_map *map)
{
    if (!was_last_reference(map))
        return;
    if (map->building)
        ts_building_free(map->building);
    free_one_floor(map);
}

ts_map *ts_map_keep_if(ts_map *map, bool filled)
{
    if (filled)
        return map;
    ts_map_release(map);
    return NULL;
}

/* The columns [left, right) of the rows [top, bottom). */
typedef struct bounds {
    int left, top, right, bottom;
} bounds;

static int clamp(int value, int most)
{
    if (value < 0)
        return 0;
    return value > most ? most : value;
}

static bounds clip(const ts_map *map, ts_cell_box area)
{
    bounds inside = {clamp(area.column, map->width), clamp(area.row, map->height),
                     clamp(area.column + area.width, map->width),
                     clamp(area.row + area.height, map->height)};
    return inside.left < inside.right ? inside : (bounds){0};
}

/* The bits that `inside` covers in a row's word. It covers at least one. */
static uint64_t mask_of(bounds inside, int word)
{
    return (UINT64_MAX << clamp(inside.left - 64 * word, 63)) &
           (UINT64_MAX >> clamp(64 * (word + 1) - inside.right, 63));
}

static uint64_t *word_at(const ts_map *map, int word, int row)
{
    return &map->walls[(size_t)row * map->stride + (size_t)word];
}

void ts_map_set_wall(ts_map *map, int column, int row, bool wall)
{
    if (column < 0 || row < 0 || column >= map->width || row >= map->height ||
        ts_map_wall(map, column, row) == wall)
        return;
    *word_at(map, column / 64, row) ^= UINT64_C(1) << (column % 64);
    map->blocked = wall ? map->blocked + 1 : map->blocked - 1;
}

void ts_map_fill(ts_map *map, ts_cell_box area, bool wall)
{
    bounds inside = clip(map, area);
    for (int word = inside.left / 64; 64 * word < inside.right; word++) {
        uint64_t mask = mask_of(inside, word);
        for (int row = inside.top; row < inside.bottom; row++) {
            uint64_t *bits = word_at(map, word, row);
            uint64_t changed = mask & (wall ? ~*bits : *bits);
            if (changed == 0)
                continue;
            size_t count = (size_t)__builtin_popcountll(changed);
            *bits ^= changed;
            map->blocked = wall ? map->blocked + count : map->blocked - count;
        }
    }
}

bool ts_map_any_wall(const ts_map *map, ts_cell_box area)
{
    bounds inside = clip(map, area);
    for (int word = inside.left / 64; 64 * word < inside.right; word++) {
        uint64_t mask = mask_of(inside, word);
        for (int row = inside.top; row < inside.bottom; row++)
            if (*word_at(map, word, row) & mask)
                return true;
    }
    return false;
}

size_t ts_map_count_walls(const ts_map *map, ts_cell_box area)
{
    bounds inside = clip(map, area);
    size_t count = 0;
    for (int word = inside.left / 64; 64 * word < inside.right; word++) {
        uint64_t mask = mask_of(inside, word);
        for (int row = inside.top; row < inside.bottom; row++) {
            /* Most words are all wall or all free, and counting bits is a call. */
            uint64_t bits = *word_at(map, word, row) & mask;
            if (bits != 0)
                count += bits == UINT64_MAX ? 64 : (size_t)__builtin_popcountll(bits);
        }
    }
    return count;
}

size_t ts_map_count_edge_walls(const ts_map *map)
{
    ts_cell_box inner = {1, 1, map->width - 2, map->height - 2};
    return map->blocked - ts_map_count_walls(map, inner);
}

int ts_map_next(const ts_map *map, int column, int row, bool wall)
{
    for (; column < map->width; column += 64 - column % 64) {
        uint64_t word = *word_at(map, column / 64, row);
        word = (wall ? word : ~word) >> (column % 64);
        if (word)
            return clamp(column + __builtin_ctzll(word), map->width);
    }
    return map->width;
}

bool ts_map_add_mark(ts_map *map, ts_mark mark, ts_error *error)
{
    if (map->mark_count == map->mark_capacity) {
        size_t capacity = map->mark_capacity > 0 ? 2 * map->mark_capacity : 16;
        ts_mark *marks = realloc(map->marks, capacity * sizeof *marks);
        if (!marks)
            return ts_out_of_memory(error);
        map->marks = marks;
        map->mark_capacity = capacity;
    }
    map->marks[map->mark_count++] = mark;
    return true;
}

static int compare_marks(const void *first, const void *second)
{
    const ts_mark *a = first;
    const ts_mark *b = second;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

void ts_map_sort_marks(ts_map *map)
{
    if (map->mark_count > 0)
        qsort(map->marks, map->mark_count, sizeof *map->marks, compare_marks);
}

bool ts_map_has_mark(const ts_map *map, char letter)
{
    for (size_t i = 0; i < map->mark_count; i++)
        if (map->marks[i].letter == letter)
            return true;
    return false;
}

ts_map *ts_map_of_exits(const ts_map *map, ts_error *error)
{
    ts_map *exits = ts_map_create(map->width, map->height, error);
    for (size_t i = 0; exits && i < map->mark_count; i++)
        if (map->marks[i].letter == TS_EXIT_MARK)
            ts_map_set_wall(exits, map->marks[i].column, map->marks[i].row, true);
    return exits;
}

bool ts_map_mark_exits(ts_map *map, const ts_map *exits, ts_error *error)
{
    for (int row = 0; row < map->height; row++)
        for (int at = 0; (at = ts_map_next(exits, at, row, true)) < map->width; at++)
            if (!ts_map_add_mark(map, (ts_mark){(uint16_t)at, (uint16_t)row, TS_EXIT_MARK}, error))
                return false;
    return true;
}

char ts_map_mark(const ts_map *map, int column, int row)
{
    if (map->mark_count == 0 || ts_map_wall(map, column, row))
        return 0;
    /* Models ask this of every cell, and bsearch would make a call at each step. */
    uint32_t wanted = (uint32_t)row << 16 | (uint32_t)column;
    for (size_t first = 0, end = map->mark_count; first < end;) {
        size_t middle = (first + end) / 2;
        const ts_mark *mark = &map->marks[middle];
        uint32_t place = (uint32_t)mark->row << 16 | mark->column;
        if (place == wanted)
            return mark->letter;
        if (place < wanted)
            first = middle + 1;
        else
            end = middle;
    }
    return 0;
}
