#include "space/geometry.h"

#include "runtime/error.h"
#include <string.h>

const char *const ts_role_names[TS_ROLE_COUNT] = {
    [TS_AREA_START] = "start", [TS_AREA_SOURCE] = "source", [TS_AREA_EXIT] = "exit",
    [TS_AREA_ZONE] = "zone",   [TS_AREA_LINE] = "line",     [TS_AREA_DOOR] = "door",
    [TS_ROLE_FLOOR] = "floor", [TS_ROLE_WALL] = "wall",
};

bool ts_list_append(ts_list *list, const void *bytes, size_t size, ts_error *error)
{
    if (size == 0)
        return true;
    char *data = ts_buffer_reserve(&list->buffer, list->size + size);
    if (!data)
        return ts_out_of_memory(error);
    memcpy(data + list->size, bytes, size);
    list->size += size;
    return true;
}

void ts_geometry_free(ts_geometry *geometry)
{
    for (int i = 0; i < TS_GEOMETRY_LISTS; i++)
        ts_buffer_free(&geometry->lists[i].buffer);
    *geometry = (ts_geometry){0};
}

bool ts_geometry_copy(ts_geometry *empty, const ts_geometry *geometry, ts_error *error)
{
    empty->area_count = geometry->area_count;
    for (int i = 0; i < TS_GEOMETRY_LISTS; i++)
        if (!ts_list_append(&empty->lists[i], geometry->lists[i].buffer.data,
                            geometry->lists[i].size, error))
            return false;
    return true;
}

/* ---- Building -------------------------------------------------------------------------------- */

bool ts_geometry_add_feature(ts_geometry *geometry, int role, ts_error *error)
{
    ts_feature feature = {(uint32_t)role, .first = (uint32_t)ts_ring_count(geometry),
                          .text_start = (uint32_t)geometry->lists[TS_PROPERTIES].size};
    if (ts_feature_is_area(&feature) && ++geometry->area_count > TS_MAX_AREAS)
        return ts_fail(error, TS_BAD_INPUT, "a map may have at most %d areas", TS_MAX_AREAS);
    return ts_list_append(&geometry->lists[TS_FEATURES], &feature, sizeof feature, error);
}

bool ts_geometry_add_property(ts_geometry *geometry, const char *key, const char *value,
                              ts_error *error)
{
    size_t size = ts_last_feature(geometry)->text_size + strlen(key) + strlen(value) + 2;
    if (size > TS_MAX_PROPERTY_BYTES)
        return ts_fail(error, TS_BAD_INPUT, "an area's properties may take at most %d bytes",
                       TS_MAX_PROPERTY_BYTES);
    ts_last_feature(geometry)->text_size = (uint32_t)size;
    ts_list *text = &geometry->lists[TS_PROPERTIES];
    return ts_list_append(text, key, strlen(key) + 1, error) &&
           ts_list_append(text, value, strlen(value) + 1, error);
}

bool ts_geometry_add_ring(ts_geometry *geometry, ts_ring_form form, ts_error *error)
{
    ts_ring ring = {form, (uint32_t)ts_point_count(geometry), 0};
    ts_last_feature(geometry)->count++;
    return ts_list_append(&geometry->lists[TS_RINGS], &ring, sizeof ring, error);
}

bool ts_geometry_add_point(ts_geometry *geometry, ts_point point, ts_error *error)
{
    if (ts_point_count(geometry) == TS_MAX_VERTICES)
        return ts_fail(error, TS_BAD_INPUT,
                       "a map may have at most %d vertices; export a smaller part, or simplify it",
                       TS_MAX_VERTICES);
    if (!(fabs(point.x) <= TS_MAX_COORDINATE && fabs(point.y) <= TS_MAX_COORDINATE))
        return ts_fail(error, TS_BAD_INPUT, "the point (%g, %g) is not within %g of the origin",
                       point.x, point.y, TS_MAX_COORDINATE);
    point = (ts_point){point.x + 0.0, point.y + 0.0}; /* -0 would not survive a file */
    ts_ring_at(geometry, ts_ring_count(geometry) - 1)->count++;
    return ts_list_append(&geometry->lists[TS_POINTS], &point, sizeof point, error);
}

bool ts_geometry_end_ring(ts_geometry *geometry, ts_error *error)
{
    const ts_ring *ring = ts_ring_at(geometry, ts_ring_count(geometry) - 1);
    if (ring->form == TS_STROKE)
        return ring->count >= 2 || ts_fail(error, TS_BAD_INPUT, "a line needs at least 2 points");
    if (ring->count >= 3) {
        ts_point first = *ts_point_at(geometry, ring->first);
        ts_point last = *ts_point_at(geometry, ring->first + ring->count - 1);
        if (first.x != last.x || first.y != last.y)
            return ts_geometry_add_point(geometry, first, error);
    }
    return ring->count >= 4 || ts_fail(error, TS_BAD_INPUT, "a polygon needs at least 3 corners");
}

/* ---- Reading --------------------------------------------------------------------------------- */

bool ts_geometry_has(const ts_geometry *geometry, int role)
{
    for (size_t i = 0; i < ts_feature_count(geometry); i++)
        if (ts_feature_at(geometry, i)->role == (uint32_t)role)
            return true;
    return false;
}

const char *ts_key_value(const char *key)
{
    return key + strlen(key) + 1;
}

const char *ts_feature_next_key(const ts_geometry *geometry, const ts_feature *feature,
                                const char *key)
{
    if (feature->text_size == 0)
        return NULL;
    const char *first = (char *)geometry->lists[TS_PROPERTIES].buffer.data + feature->text_start;
    const char *next = key ? ts_key_value(ts_key_value(key)) : first;
    return next < first + feature->text_size ? next : NULL;
}

const char *ts_feature_property(const ts_geometry *geometry, const ts_feature *feature,
                                const char *key)
{
    for (const char *at = NULL; (at = ts_feature_next_key(geometry, feature, at));)
        if (strcmp(at, key) == 0)
            return ts_key_value(at);
    return NULL;
}

void ts_extent_widen(ts_extent *bounds, ts_point point)
{
    bounds->least = (ts_point){fmin(bounds->least.x, point.x), fmin(bounds->least.y, point.y)};
    bounds->most = (ts_point){fmax(bounds->most.x, point.x), fmax(bounds->most.y, point.y)};
}

void ts_extent_cover(ts_extent *bounds, const ts_geometry *geometry, const ts_feature *feature)
{
    for (uint32_t i = 0; i < feature->count; i++) {
        const ts_ring *ring = ts_ring_at(geometry, feature->first + i);
        for (uint32_t point = 0; point < ring->count; point++)
            ts_extent_widen(bounds, *ts_point_at(geometry, ring->first + point));
    }
}

double ts_ring_area(const ts_geometry *geometry, const ts_ring *ring)
{
    const ts_point *at = ts_point_at(geometry, ring->first);
    double twice = 0;
    for (uint32_t i = 2; i < ring->count; i++)
        twice +=
            (at[i - 1].x - at->x) * (at[i].y - at->y) - (at[i].x - at->x) * (at[i - 1].y - at->y);
    return twice / 2;
}
