#include "space/atlas.h"

#include "runtime/error.h"
#include "space/flights.h"
#include "space/morphology.h"
#include "space/sheets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool copy_building(ts_map *atlas, const ts_building *from, ts_error *error)
{
    ts_building *building = atlas->building = calloc(1, sizeof *building);
    if (!building)
        return ts_out_of_memory(error);
    building->storey_count = from->storey_count;
    building->stair_count = from->stair_count;
    memcpy(building->flights, from->flights, (size_t)from->stair_count * sizeof *from->flights);
    for (int i = 0; i < from->storey_count; i++) {
        building->storeys[i] = from->storeys[i];
        building->plans[i] = ts_map_retain(from->plans[i]);
    }
    return true;
}

static bool lay_sheets(ts_map *atlas, ts_error *error)
{
    ts_building *building = atlas->building;
    int block = building->block = ts_sheets_block(atlas->cell);
    int columns = atlas->width / block;
    ts_sheets_arrange(building, atlas->cell, building->sheets);
    building->sheet_of_block =
        calloc((size_t)columns * (size_t)(atlas->height / block), sizeof(uint16_t));
    if (!building->sheet_of_block)
        return ts_out_of_memory(error);
    for (int i = 0; i < building->storey_count + building->stair_count; i++) {
        ts_cell_box box = building->sheets[i].box;
        for (int row = box.row / block; row < (box.row + box.height) / block; row++)
            for (int at = box.column / block; at < (box.column + box.width) / block; at++)
                building->sheet_of_block[row * columns + at] = (uint16_t)i;
    }
    return true;
}

/* ---- Cells ----------------------------------------------------------------------------------- */

static bool has_drawn_exit(const ts_building *building)
{
    for (int i = 0; i < building->storey_count; i++) {
        const ts_map *plan = building->plans[i];
        if (ts_geometry_has(&plan->geometry, TS_AREA_EXIT) ||
            (!plan->frame.exits_guessed && ts_map_has_mark(plan, TS_EXIT_MARK)))
            return true;
    }
    return false;
}

/* An exit that is drawn on any storey replaces those that were guessed on all. */
static bool paint_storey(ts_map *atlas, int storey, ts_sizing sizing, ts_error *error)
{
    const ts_building *building = atlas->building;
    const ts_map *plan = building->plans[storey];
    sizing.map_cell = atlas->cell;
    ts_map *fitted = ts_map_fit(plan, sizing, error);
    if (!fitted)
        return ts_error_prefix(error, "storey \"%s\"", building->storeys[storey].name);
    double unit = ts_frame_unit(&plan->frame);
    ts_point corner = {fitted->frame.corner.x * unit, fitted->frame.corner.y * unit};
    ts_vec place = ts_sheet_from_plan(&building->sheets[storey], corner);
    int left = (int)round(place.x / atlas->cell);
    int top = (int)round(place.y / atlas->cell);
    ts_map_fill(atlas, (ts_cell_box){left, top, fitted->width, fitted->height}, false);
    ts_map_blend(atlas, TS_EITHER, fitted, left, top);

    bool guessed = plan->frame.exits_guessed && !ts_geometry_has(&plan->geometry, TS_AREA_EXIT);
    bool replaced = guessed && has_drawn_exit(building);
    atlas->frame.exits_guessed |= guessed && !replaced;
    bool painted = true;
    for (size_t i = 0; painted && i < fitted->mark_count; i++) {
        ts_mark mark = fitted->marks[i];
        mark.column = (uint16_t)(mark.column + left);
        mark.row = (uint16_t)(mark.row + top);
        painted = (replaced && mark.letter == TS_EXIT_MARK) || ts_map_add_mark(atlas, mark, error);
    }
    ts_map_release(fitted);
    return painted;
}

/* What lay where a flight now is goes with the floor. */
static void drop_lost_marks(ts_map *atlas)
{
    size_t kept = 0;
    for (size_t i = 0; i < atlas->mark_count; i++) {
        ts_mark mark = atlas->marks[i];
        if (!ts_map_wall(atlas, mark.column, mark.row) &&
            !ts_map_wall(atlas->building->aprons, mark.column, mark.row))
            atlas->marks[kept++] = mark;
    }
    atlas->mark_count = kept;
    ts_map_sort_marks(atlas);
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

static bool has_area(const ts_geometry *geometry, const char *name)
{
    for (size_t i = 0; i < ts_feature_count(geometry); i++) {
        const char *other = ts_feature_property(geometry, ts_feature_at(geometry, i), "name");
        if (other && strcmp(other, name) == 0)
            return true;
    }
    return false;
}

static bool is_taken_elsewhere(const ts_building *building, int storey, const char *name)
{
    for (int i = 0; i < building->storey_count; i++)
        if (strcmp(building->storeys[i].name, name) == 0 ||
            (i != storey && has_area(&building->plans[i]->geometry, name)))
            return true;
    for (int i = 0; i < building->stair_count; i++)
        if (strcmp(building->flights[i].stair.name, name) == 0)
            return true;
    return false;
}

/* A name that several storeys use is told apart by theirs. */
static bool copy_properties(ts_map *atlas, int storey, const ts_feature *feature, ts_error *error)
{
    const ts_building *building = atlas->building;
    const ts_geometry *from = &building->plans[storey]->geometry;
    for (const char *key = NULL; (key = ts_feature_next_key(from, feature, key));) {
        char name[TS_MAX_PROPERTY_BYTES + sizeof building->storeys->name + 4];
        const char *value = ts_key_value(key);
        if (strcmp(key, "name") == 0 && is_taken_elsewhere(building, storey, value)) {
            snprintf(name, sizeof name, "%s (%s)", value, building->storeys[storey].name);
            value = name;
        }
        if (!ts_geometry_add_property(&atlas->geometry, key, value, error))
            return false;
    }
    return true;
}

static bool copy_ring(ts_map *atlas, int storey, const ts_ring *ring, ts_error *error)
{
    const ts_map *plan = atlas->building->plans[storey];
    ts_vec shift = atlas->building->sheets[storey].shift;
    double unit = ts_frame_unit(&plan->frame);
    bool copied = ts_geometry_add_ring(&atlas->geometry, (ts_ring_form)ring->form, error);
    for (uint32_t i = 0; copied && i < ring->count; i++) {
        const ts_point *at = ts_point_at(&plan->geometry, ring->first + i);
        copied = ts_geometry_add_point(
            &atlas->geometry, (ts_point){at->x * unit + shift.x, at->y * unit - shift.y}, error);
    }
    return copied;
}

static bool copy_shapes(ts_map *atlas, int storey, ts_error *error)
{
    const ts_geometry *from = &atlas->building->plans[storey]->geometry;
    for (size_t i = 0; i < ts_feature_count(from); i++) {
        const ts_feature *feature = ts_feature_at(from, i);
        if (!ts_geometry_add_feature(&atlas->geometry, (int)feature->role, error) ||
            !copy_properties(atlas, storey, feature, error))
            return false;
        for (uint32_t ring = 0; ring < feature->count; ring++)
            if (!copy_ring(atlas, storey, ts_ring_at(from, feature->first + ring), error))
                return false;
    }
    return true;
}

/* ---- The whole ------------------------------------------------------------------------------- */

static bool fill(ts_map *atlas, const ts_building *building, ts_sizing sizing, ts_error *error)
{
    if (!copy_building(atlas, building, error) || !lay_sheets(atlas, error))
        return false;
    ts_map_invert(atlas);
    for (int i = 0; i < building->storey_count; i++)
        if (!paint_storey(atlas, i, sizing, error) || !copy_shapes(atlas, i, error))
            return false;
    if (!ts_cut_flights(atlas, error))
        return false;
    drop_lost_marks(atlas);
    return true;
}

ts_map *ts_atlas_make(const ts_building *building, ts_sizing sizing, ts_error *error)
{
    if (sizing.map_width > 0) {
        ts_refuse(error, "map_width",
                  "a map with storeys is in metres, so map_width must be 0; a storey that is a "
                  "picture takes a \"map_width\" of its own");
        return NULL;
    }
    ts_map_size size = ts_building_size(building, sizing);
    ts_map *atlas = ts_map_create_sized(&size, error);
    if (!atlas)
        return NULL;
    atlas->frame = size.frame;
    atlas->cell = size.cell;
    return ts_map_keep_if(atlas, fill(atlas, building, sizing, error));
}
