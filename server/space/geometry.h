/* A map's shapes, in the coordinates of its file: floors, walls and named areas. The arrays hold no
 * pointers, so they can be copied and sent as they are. */
#ifndef TS_SPACE_GEOMETRY_H
#define TS_SPACE_GEOMETRY_H

#include "runtime/memory.h"
#include <tileswarm/areas.h>

enum {
    TS_MAX_VERTICES = 500000,
    TS_MAX_AREAS = 1000,
    TS_MAX_PROPERTY_BYTES = 4096, /* of one area */
};

#define TS_MAX_COORDINATE 1e9
#define TS_LINE_REACH 0.3 /* of an area that is drawn as a line, unless it has a "radius" */

/* The roles beyond those of ts_area_role. */
enum {
    TS_ROLE_FLOOR = TS_AREA_DOOR + 1,
    TS_ROLE_WALL,
    TS_ROLE_COUNT,
};

extern const char *const ts_role_names[TS_ROLE_COUNT];

typedef struct ts_point {
    double x, y;
} ts_point;

typedef struct ts_extent {
    ts_point least, most;
} ts_extent;

#define TS_NO_EXTENT ((ts_extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

typedef enum ts_ring_form {
    TS_OUTLINE, /* closed: its last point is its first */
    TS_HOLE,    /* closed, in the outline before it */
    TS_STROKE,  /* an open line */
} ts_ring_form;

typedef struct ts_ring {
    uint32_t form, first, count; /* of its points */
} ts_ring;

typedef struct ts_feature {
    uint32_t role, first, count;    /* of its rings */
    uint32_t text_start, text_size; /* its properties: key, NUL, value, NUL, ... */
} ts_feature;

/* An array that grows. All zeros is empty. */
typedef struct ts_list {
    ts_buffer buffer;
    size_t size; /* in bytes */
} ts_list;

enum {
    TS_POINTS,
    TS_RINGS,
    TS_FEATURES,
    TS_PROPERTIES,
    TS_GEOMETRY_LISTS,
};

/* All zeros is empty. */
typedef struct ts_geometry {
    ts_list lists[TS_GEOMETRY_LISTS];
    int area_count;
} ts_geometry;

bool ts_list_append(ts_list *list, const void *bytes, size_t size, ts_error *error);

void ts_geometry_free(ts_geometry *geometry);
bool ts_geometry_copy(ts_geometry *empty, const ts_geometry *geometry, ts_error *error);

/* ---- Building: a feature, its properties, then each of its rings with their points ---- */

bool ts_geometry_add_feature(ts_geometry *geometry, int role, ts_error *error);
bool ts_geometry_add_property(ts_geometry *geometry, const char *key, const char *value,
                              ts_error *error);
bool ts_geometry_add_ring(ts_geometry *geometry, ts_ring_form form, ts_error *error);
bool ts_geometry_add_point(ts_geometry *geometry, ts_point point, ts_error *error);

/* Closes an outline that was left open, and refuses a ring of too few points. */
bool ts_geometry_end_ring(ts_geometry *geometry, ts_error *error);

/* ---- Reading ---- */

static inline size_t ts_feature_count(const ts_geometry *geometry)
{
    return geometry->lists[TS_FEATURES].size / sizeof(ts_feature);
}

static inline ts_feature *ts_feature_at(const ts_geometry *geometry, size_t index)
{
    return (ts_feature *)geometry->lists[TS_FEATURES].buffer.data + index;
}

static inline ts_feature *ts_last_feature(const ts_geometry *geometry)
{
    return ts_feature_at(geometry, ts_feature_count(geometry) - 1);
}

static inline size_t ts_ring_count(const ts_geometry *geometry)
{
    return geometry->lists[TS_RINGS].size / sizeof(ts_ring);
}

static inline ts_ring *ts_ring_at(const ts_geometry *geometry, size_t index)
{
    return (ts_ring *)geometry->lists[TS_RINGS].buffer.data + index;
}

static inline size_t ts_point_count(const ts_geometry *geometry)
{
    return geometry->lists[TS_POINTS].size / sizeof(ts_point);
}

static inline ts_point *ts_point_at(const ts_geometry *geometry, size_t index)
{
    return (ts_point *)geometry->lists[TS_POINTS].buffer.data + index;
}

static inline bool ts_feature_is_area(const ts_feature *feature)
{
    return feature->role < TS_ROLE_FLOOR;
}

static inline bool ts_role_is_line(unsigned role)
{
    return role == TS_AREA_LINE || role == TS_AREA_DOOR;
}

bool ts_geometry_has(const ts_geometry *geometry, int role);

/* The key after `key`, or the first for NULL; NULL past the last. */
const char *ts_feature_next_key(const ts_geometry *geometry, const ts_feature *feature,
                                const char *key);
const char *ts_key_value(const char *key);
const char *ts_feature_property(const ts_geometry *geometry, const ts_feature *feature,
                                const char *key); /* or NULL */

/* The longer one. */
static inline double ts_extent_side(ts_extent box)
{
    return fmax(box.most.x - box.least.x, box.most.y - box.least.y);
}

static inline ts_point ts_extent_middle(ts_extent box)
{
    return (ts_point){(box.least.x + box.most.x) / 2, (box.least.y + box.most.y) / 2};
}

void ts_extent_widen(ts_extent *bounds, ts_point point);
void ts_extent_cover(ts_extent *bounds, const ts_geometry *geometry, const ts_feature *feature);

/* Positive if the ring runs anticlockwise with y upwards. */
double ts_ring_area(const ts_geometry *geometry, const ts_ring *ring);

#endif
