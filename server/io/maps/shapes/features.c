#include "io/maps/shapes/features.h"

#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/number.h"
#include "runtime/spelling.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define POINT_RADIUS 1.0 /* unless the area has a "radius" */

const json_t *ts_feature_member(const json_t *object, const char *key)
{
    const char *name = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)object, name, value)
        if (strcasecmp(name, key) == 0 && !json_is_null(value) &&
            !(json_is_string(value) && json_string_length(value) == 0))
            return value;
    return NULL;
}

int ts_role_named(const json_t *name)
{
    static const struct {
        const char *name;
        int role;
    } others[] = {
        {"walkable", TS_ROLE_FLOOR}, {"obstacle", TS_ROLE_WALL}, {"building", TS_ROLE_WALL}};
    const char *text = json_string_value(name);
    for (int role = 0; text && role < TS_ROLE_COUNT; role++)
        if (strcasecmp(text, ts_role_names[role]) == 0)
            return role;
    for (int i = 0; text && i < TS_COUNT(others); i++)
        if (strcasecmp(text, others[i].name) == 0)
            return others[i].role;
    return -1;
}

bool ts_refuse_role(const json_t *name, ts_error *error)
{
    ts_spelling spelling = {.word = json_is_string(name) ? json_string_value(name) : ""};
    for (int role = 0; role < TS_ROLE_COUNT; role++)
        ts_spelling_offer(&spelling, ts_role_names[role]);
    return ts_fail(error, TS_BAD_INPUT, "there is no role \"%.64s\"; %s", spelling.word,
                   ts_spelling_hint(&spelling));
}

/* ---- Properties ------------------------------------------------------------------------------ */

static bool is_taken(const ts_geometry *geometry, const char *name)
{
    for (size_t i = 0; i < ts_feature_count(geometry); i++) {
        const char *other = ts_feature_property(geometry, ts_feature_at(geometry, i), "name");
        if (other && strcmp(other, name) == 0)
            return true;
    }
    return false;
}

static bool add_name(ts_geometry *geometry, const json_t *name, ts_error *error)
{
    char made[64];
    ts_digits digits;
    const char *text = json_is_boolean(name) ? NULL : ts_json_spell(name, &digits);
    if (text && is_taken(geometry, text))
        return ts_fail(error, TS_BAD_INPUT, "two areas are named \"%.64s\"", text);
    int number = 1;
    for (size_t i = 0; !text && i + 1 < ts_feature_count(geometry); i++)
        number += ts_feature_at(geometry, i)->role == ts_last_feature(geometry)->role;
    for (; !text; number++) {
        snprintf(made, sizeof made, "%s %d", ts_role_names[ts_last_feature(geometry)->role],
                 number);
        text = is_taken(geometry, made) ? NULL : made;
    }
    return ts_geometry_add_property(geometry, "name", text, error);
}

/* Keys are kept in lower case. Lists and objects are other programs' notes, and are left out. */
static bool add_property(ts_geometry *geometry, const char *name, const json_t *value,
                         ts_error *error)
{
    char key[TS_LONGEST_KEY];
    if (strlen(name) >= sizeof key)
        return true;
    for (size_t i = 0; i <= strlen(name); i++)
        key[i] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] - 'A' + 'a' : name[i]);
    ts_digits digits;
    const char *text = ts_json_spell(value, &digits);
    if (!text || !text[0] || strcmp(key, "role") == 0 || strcmp(key, "shape") == 0 ||
        ts_feature_property(geometry, ts_last_feature(geometry), key))
        return true;
    return ts_geometry_add_property(geometry, key, text, error);
}

bool ts_feature_begin(ts_geometry *geometry, int role, const json_t *properties, ts_error *error)
{
    if (!ts_geometry_add_feature(geometry, role, error))
        return false;
    if (!ts_feature_is_area(ts_last_feature(geometry)))
        return true;
    if (!add_name(geometry, ts_feature_member(properties, "name"), error))
        return false;
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach ((json_t *)properties, key, value)
        if (!add_property(geometry, key, value, error))
            return false;
    return true;
}

json_t *ts_feature_properties(const ts_geometry *geometry, const ts_feature *feature)
{
    json_t *json = json_pack("{s:s}", "role", ts_role_names[feature->role]);
    for (const char *key = NULL; (key = ts_feature_next_key(geometry, feature, key));) {
        const char *text = ts_key_value(key);
        double number = 0;
        bool is_number = strcmp(key, "name") != 0 && ts_number_parse(text, &number) &&
                         strcmp(ts_number_format(number).text, text) == 0 && text[0] != '-';
        ts_json_put(&json, key, is_number ? ts_json_number(number) : ts_json_text(text));
    }
    return json;
}

/* ---- What each role needs -------------------------------------------------------------------- */

/* Leaves `*number` alone if the area has no such property. */
static bool read_number(const ts_geometry *geometry, const char *key, double most, bool whole,
                        double *number, ts_error *error)
{
    const char *text = ts_feature_property(geometry, ts_last_feature(geometry), key);
    if (!text || (ts_number_parse(text, number) && *number >= 0 && *number <= most &&
                  (!whole || *number == floor(*number))))
        return true;
    return ts_fail(error, TS_BAD_INPUT, "%s must be a %snumber from 0 to %.0f, not \"%.32s\"", key,
                   whole ? "whole " : "", most, text);
}

/* A strip along a line, or a disc if the line has no length. */
static bool add_outline_around(ts_geometry *geometry, ts_point from, ts_point to, double radius,
                               ts_error *error)
{
    ts_vec along = ts_unit((ts_vec){to.x - from.x, to.y - from.y, 0});
    bool added = ts_geometry_add_ring(geometry, TS_OUTLINE, error);
    if (along.x != 0 || along.y != 0) {
        ts_point side = {-along.y * radius, along.x * radius};
        const ts_point corners[] = {{from.x - side.x, from.y - side.y},
                                    {to.x - side.x, to.y - side.y},
                                    {to.x + side.x, to.y + side.y},
                                    {from.x + side.x, from.y + side.y}};
        for (int i = 0; added && i < TS_COUNT(corners); i++)
            added = ts_geometry_add_point(geometry, corners[i], error);
    } else {
        for (int i = 0; added && i < 16; i++) {
            ts_vec out = ts_scale(ts_heading(i * TS_PI / 8), radius);
            added =
                ts_geometry_add_point(geometry, (ts_point){from.x + out.x, from.y + out.y}, error);
        }
    }
    return added && ts_geometry_end_ring(geometry, error);
}

/* Takes the last feature's open lines out, and puts outlines around them in. */
static bool widen_strokes(ts_geometry *geometry, double unit, ts_error *error)
{
    ts_feature *feature = ts_last_feature(geometry);
    ts_ring first = *ts_ring_at(geometry, feature->first);
    size_t point_bytes = (ts_point_count(geometry) - first.first) * sizeof(ts_point);
    size_t ring_count = feature->count;
    double radius = 0;
    ts_list points = {0};
    ts_list rings = {0};
    bool done = read_number(geometry, "radius", 1e6, false, &radius, error) &&
                ts_list_append(&points, ts_point_at(geometry, first.first), point_bytes, error) &&
                ts_list_append(&rings, ts_ring_at(geometry, feature->first),
                               ring_count * sizeof first, error);
    geometry->lists[TS_POINTS].size -= point_bytes;
    geometry->lists[TS_RINGS].size -= ring_count * sizeof first;
    feature->count = 0;
    for (size_t i = 0; done && i < ring_count; i++) {
        ts_ring ring = ((const ts_ring *)rings.buffer.data)[i];
        const ts_point *at = (const ts_point *)points.buffer.data + (ring.first - first.first);
        bool is_point = ring.count == 2 && at[0].x == at[1].x && at[0].y == at[1].y;
        double usual = is_point ? POINT_RADIUS : TS_LINE_REACH;
        for (uint32_t end = 1; done && end < ring.count; end++)
            done = add_outline_around(geometry, at[end - 1], at[end],
                                      radius > 0 ? radius : usual / unit, error);
    }
    ts_buffer_free(&points.buffer);
    ts_buffer_free(&rings.buffer);
    return done;
}

static bool finish_area(ts_geometry *geometry, uint32_t strokes, double unit, ts_error *error)
{
    const ts_feature *feature = ts_last_feature(geometry);
    double count = 0;
    double rate = 0;
    if (feature->role <= TS_AREA_SOURCE &&
        (!read_number(geometry, "count", TS_MAX_AGENTS, true, &count, error) ||
         !read_number(geometry, "rate", 1e6, false, &rate, error)))
        return false;
    if (feature->role == TS_AREA_SOURCE && rate == 0)
        return ts_fail(error, TS_BAD_INPUT, "a source needs a \"rate\" above 0");
    if (feature->count == 0)
        return ts_fail(error, TS_BAD_INPUT, "it has no shape");
    if (ts_role_is_line(feature->role))
        return (strokes == 1 && feature->count == 1) ||
               ts_fail(error, TS_BAD_INPUT, "a %s must be one LINESTRING",
                       feature->role == TS_AREA_DOOR ? "door" : "measuring line");
    if (strokes > 0 && strokes < feature->count)
        return ts_fail(error, TS_BAD_INPUT, "it mixes polygons with lines or points");
    return strokes == 0 || widen_strokes(geometry, unit, error);
}

bool ts_feature_finish(ts_geometry *geometry, double unit, ts_error *error)
{
    const ts_feature *feature = ts_last_feature(geometry);
    uint32_t strokes = 0;
    for (uint32_t i = 0; i < feature->count; i++)
        strokes += ts_ring_at(geometry, feature->first + i)->form == TS_STROKE;
    if (ts_feature_is_area(feature))
        return finish_area(geometry, strokes, unit, error) ||
               ts_error_prefix(error, "area \"%.64s\"",
                               ts_feature_property(geometry, ts_last_feature(geometry), "name"));
    if (feature->count == 0)
        geometry->lists[TS_FEATURES].size -= sizeof *feature;
    else if (feature->role == TS_ROLE_FLOOR && strokes == feature->count)
        ts_last_feature(geometry)->role = TS_ROLE_WALL; /* lines among a floor's polygons are too */
    return true;
}
