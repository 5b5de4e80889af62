/* GeoJSON: a town's buildings, as OpenStreetMap and QGIS export them, or a plan in metres. */
#include "io/maps/features.h"
#include "io/maps/map_formats.h"
#include "io/maps/map_object.h"
#include "runtime/error.h"
#include "space/fit.h"

#include <string.h>
#include <strings.h>

enum {
    DEEPEST = 8, /* collections within collections */
    SKIPPED = -1,
};

#define WIDEST_TOWN 0.5   /* degrees. No plan in metres is this small. */
#define TOWN_MARGIN 10    /* metres of street around the outermost buildings */
#define NATIONAL_GRID 1e5 /* coordinates this large are a survey's, and not a plan's */
#define MERCATOR_RADIUS 6378137.0

typedef enum coordinates {
    METRES,
    DEGREES,
    WEB_MERCATOR,
} coordinates;

typedef struct reader {
    const json_t *features; /* a list of features, or of one */
    ts_geometry geometry;
    ts_frame frame;
    coordinates system;
    bool any_building, any_floor;
    size_t skipped, guessed;
    ts_error *error;
} reader;

static bool is_type(const json_t *json, const char *type)
{
    const char *given = json_string_value(json_object_get(json, "type"));
    return given && strcasecmp(given, type) == 0;
}

static const json_t *shape_of(const json_t *feature)
{
    return is_type(feature, "Feature") ? json_object_get(feature, "geometry") : feature;
}

static const json_t *property(const json_t *feature, const char *key)
{
    return ts_feature_member(json_object_get(feature, "properties"), key);
}

/* Some exports nest OpenStreetMap's tags. */
static const char *tag(const json_t *feature, const char *key)
{
    const json_t *value = property(feature, key);
    value = value ? value : ts_feature_member(property(feature, "tags"), key);
    return value && !json_is_string(value) ? "yes" : json_string_value(value);
}

/* One can walk under a roof, and over what is underground. */
static bool is_building(const json_t *feature)
{
    const char *building = tag(feature, "building");
    const char *location = tag(feature, "location");
    return building && strcmp(building, "no") != 0 && strcmp(building, "roof") != 0 &&
           !(location && strcmp(location, "underground") == 0);
}

/* ---- What kind of file it is ----------------------------------------------------------------- */

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static void cover_positions(ts_extent *bounds, const json_t *json, int depth)
{
    if (json_is_object(json)) {
        const json_t *parts = json_object_get(json, "geometries");
        json = parts ? parts : json_object_get(json, "coordinates");
    }
    if (json_is_number(json_array_get(json, 0)))
        ts_extent_widen(bounds, (ts_point){json_number_value(json_array_get(json, 0)),
                                           json_number_value(json_array_get(json, 1))});
    for (size_t i = 0; depth < DEEPEST && i < json_array_size(json); i++)
        cover_positions(bounds, json_array_get(json, i), depth + 1);
}

static ts_point degrees_from_mercator(ts_point at)
{
    double north = 2 * ts_atan2(ts_exp(at.y / MERCATOR_RADIUS), 1) - TS_PI / 2;
    return (ts_point){at.x / MERCATOR_RADIUS * 180 / TS_PI, north * 180 / TS_PI};
}

static void survey(reader *in, const json_t *json)
{
    ts_extent box = TS_NO_EXTENT;
    ts_extent built = TS_NO_EXTENT; /* a river or a border may run far beyond the town */
    for (size_t i = 0; i < json_array_size(in->features); i++) {
        const json_t *feature = json_array_get(in->features, i);
        cover_positions(is_building(feature) ? &built : &box, shape_of(feature), 0);
        in->any_building |= tag(feature, "building") != NULL;
        in->any_floor |= ts_role_named(property(feature, "role")) == TS_ROLE_FLOOR;
    }
    if (json_object_get(json, "tileswarm"))
        return;
    box = isfinite(built.least.x) && !in->any_floor ? built : box;
    const char *crs = json_string_value(property(json_object_get(json, "crs"), "name"));
    double x = fmax(fabs(box.least.x), fabs(box.most.x));
    double y = fmax(fabs(box.least.y), fabs(box.most.y));
    bool small = fmax(box.most.x - box.least.x, box.most.y - box.least.y) < WIDEST_TOWN;
    if (crs && (strstr(crs, ":3857") || strstr(crs, ":900913")))
        in->system = WEB_MERCATOR;
    else if (x <= 180 && y < 90 && (small || (in->any_building && !in->any_floor)))
        in->system = DEGREES;
    in->frame.geographic = in->system != METRES;
    ts_point middle = {(box.least.x + box.most.x) / 2, (box.least.y + box.most.y) / 2};
    middle = in->system == WEB_MERCATOR ? degrees_from_mercator(middle) : middle;
    if (in->frame.geographic && isfinite(middle.x) && isfinite(middle.y))
        in->frame.anchor = (ts_point){round(fmod(middle.x, 360) * 1e4) / 1e4,
                                      round(fmin(fmax(middle.y, -89.9), 89.9) * 1e4) / 1e4};
    in->frame.town =
        !in->any_floor && (in->frame.geographic || in->any_building || fmax(x, y) > NATIONAL_GRID);
}

/* ---- Shapes ---------------------------------------------------------------------------------- */

static bool add_position(reader *in, const json_t *position)
{
    const json_t *x = json_array_get(position, 0);
    const json_t *y = json_array_get(position, 1);
    if (!json_is_number(x) || !json_is_number(y))
        return ts_fail(in->error, TS_BAD_INPUT, "a position must be a list of two numbers");
    ts_point at = {json_number_value(x), json_number_value(y)};
    return ts_geometry_add_point(
        &in->geometry, in->system == WEB_MERCATOR ? degrees_from_mercator(at) : at, in->error);
}

static bool add_ring(reader *in, const json_t *positions, ts_ring_form form)
{
    bool added = ts_geometry_add_ring(&in->geometry, form, in->error);
    for (size_t i = 0; added && i < json_array_size(positions); i++)
        added = add_position(in, json_array_get(positions, i));
    return added && ts_geometry_end_ring(&in->geometry, in->error);
}

/* What a feature's role makes of points and lines. */
typedef enum taking {
    ALL,
    NO_POINTS,
    CLOSED_ONLY, /* as polygons: some exports give a building as the line around it */
} taking;

static bool add_part(reader *in, const char *type, const json_t *part, taking take)
{
    size_t count = json_array_size(part);
    if (strcasecmp(type, "Point") == 0)
        return take != ALL || (ts_geometry_add_ring(&in->geometry, TS_STROKE, in->error) &&
                               add_position(in, part) && add_position(in, part));
    if (strcasecmp(type, "LineString") == 0) {
        if (take != CLOSED_ONLY)
            return add_ring(in, part, TS_STROKE);
        return count < 4 || !json_equal(json_array_get(part, 0), json_array_get(part, count - 1)) ||
               add_ring(in, part, TS_OUTLINE);
    }
    if (strcasecmp(type, "Polygon") != 0)
        return ts_fail(in->error, TS_BAD_INPUT, "GeoJSON has no geometry \"%.32s\"", type);
    for (size_t i = 0; i < count; i++)
        if (!add_ring(in, json_array_get(part, i), i == 0 ? TS_OUTLINE : TS_HOLE))
            return false;
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than DEEPEST
static bool add_shape(reader *in, const json_t *shape, taking take, int depth)
{
    if (!shape || json_is_null(shape))
        return true;
    const char *type = json_string_value(json_object_get(shape, "type"));
    bool collection = is_type(shape, "GeometryCollection");
    const json_t *parts = json_object_get(shape, collection ? "geometries" : "coordinates");
    if (!type || !json_is_array(parts) || depth > DEEPEST)
        return ts_fail(in->error, TS_BAD_INPUT, "a geometry needs a \"type\" and \"coordinates\"");
    if (!collection && strncasecmp(type, "Multi", 5) != 0)
        return add_part(in, type, parts, take);
    for (size_t i = 0; i < json_array_size(parts); i++)
        if (collection ? !add_shape(in, json_array_get(parts, i), take, depth + 1)
                       : !add_part(in, type + 5, json_array_get(parts, i), take))
            return false;
    return true;
}

/* ---- Features -------------------------------------------------------------------------------- */

static int guess_role(const reader *in, const json_t *feature)
{
    if (!in->frame.town)
        return in->any_floor ? TS_ROLE_WALL : TS_ROLE_FLOOR;
    return !in->any_building || is_building(feature) ? TS_ROLE_WALL : SKIPPED;
}

static bool add_feature(reader *in, const json_t *feature)
{
    const json_t *named = property(feature, "role");
    int role = ts_role_named(named);
    taking take = role >= TS_ROLE_FLOOR ? NO_POINTS : ALL;
    /* OpenStreetMap has roles of its own, and a building needs none. */
    if (role < 0 && named &&
        !(in->frame.town && (is_building(feature) || property(feature, "@id"))))
        return ts_refuse_role(named, in->error);
    bool guessed = role < 0;
    if (guessed) {
        role = guess_role(in, feature);
        take = in->frame.town ? CLOSED_ONLY : NO_POINTS;
    }
    size_t first = ts_point_count(&in->geometry);
    if (role != SKIPPED && (!ts_feature_begin(&in->geometry, role,
                                              json_object_get(feature, "properties"), in->error) ||
                            !add_shape(in, shape_of(feature), take, 0)))
        return false;
    bool empty = ts_point_count(&in->geometry) == first;
    in->skipped += empty;
    in->guessed += guessed && !empty;
    if (in->system != METRES)
        ts_geometry_project(&in->geometry, first, in->frame.anchor);
    return role == SKIPPED || ts_feature_finish(&in->geometry, in->error);
}

static bool bound_town(reader *in)
{
    ts_extent box = TS_NO_EXTENT;
    for (size_t i = 0; i < ts_feature_count(&in->geometry); i++)
        ts_extent_cover(&box, &in->geometry, ts_feature_at(&in->geometry, i));
    if (!ts_geometry_has(&in->geometry, TS_ROLE_WALL))
        return ts_fail(in->error, TS_BAD_INPUT,
                       "the file has no outlines of buildings; export them as polygons");
    double side = fmax(box.most.x - box.least.x, box.most.y - box.least.y);
    if (side > 50000)
        return ts_fail(in->error, TS_BAD_INPUT,
                       "the buildings span %.0f km, and the limit is 50; export one town",
                       side / 1000);
    in->frame.bounds = (ts_extent){{box.least.x - TOWN_MARGIN, box.least.y - TOWN_MARGIN},
                                   {box.most.x + TOWN_MARGIN, box.most.y + TOWN_MARGIN}};
    return true;
}

static void warn_of_guesses(const reader *in, const json_t *json, ts_warnings *warnings)
{
    if (in->skipped > 0)
        ts_warn(warnings, "%zu of the %zu features are %s, and were left out.", in->skipped,
                json_array_size(in->features),
                in->frame.town ? "no outlines of buildings" : "points or empty, with no role");
    if (!in->frame.town && in->guessed > 0 && (in->any_floor || in->guessed > 1))
        ts_warn(warnings, "%zu features have no \"role\", and were taken as %s.", in->guessed,
                in->any_floor ? "wall" : "floor; for obstacles, set it to \"wall\"");
    if (in->frame.town && !in->frame.geographic && !json_object_get(json, "tileswarm"))
        ts_warn(warnings, "The coordinates are no longitudes and latitudes, and were assumed to be "
                          "metres. If they are not, set map_width.");
}

ts_map *ts_map_read_geojson(const json_t *json, ts_warnings *warnings, ts_error *error)
{
    json_t *one = json_pack("[O]", json);
    reader in = {is_type(json, "FeatureCollection") ? json_object_get(json, "features") : one,
                 .error = error};
    bool sound = ts_frame_from_json(json_object_get(json, "tileswarm"), &in.frame, error);
    if (sound && json_array_size(in.features) == 0)
        sound = ts_fail(error, TS_BAD_INPUT, "the GeoJSON has no features");
    survey(&in, json);
    for (size_t i = 0; sound && i < json_array_size(in.features); i++)
        sound = add_feature(&in, json_array_get(in.features, i)) ||
                ts_error_prefix(error, "feature %zu", i + 1);
    if (sound && in.frame.town && in.frame.bounds.least.x == in.frame.bounds.most.x)
        sound = bound_town(&in);
    warn_of_guesses(&in, json, warnings);
    json_decref(one);
    if (sound)
        return ts_map_from_shapes(&in.geometry, in.frame, error);
    ts_geometry_free(&in.geometry);
    return NULL;
}
