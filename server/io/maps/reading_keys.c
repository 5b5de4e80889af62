#include "io/maps/reading_keys.h"

#include "space/doors.h"
#include "space/openings.h"

#include <stdio.h>
#include <string.h>

static const char *const inks[] = {"auto", "dark", "light", "grey", NULL};
static const char *const outsides[] = {"auto", "floor", "exit", NULL};
static const char *const units[] = {"auto", "m",       "cm",       "mm", "ft",
                                    "in",   "degrees", "mercator", NULL};

static const ts_param keys[] = {
    {"map_unit", offsetof(ts_reading, unit), TS_CHOICE, .choices = units},
    {"map_ink", offsetof(ts_reading, ink), TS_CHOICE, .choices = inks},
    {"map_threshold", offsetof(ts_reading, threshold), TS_REAL, .max = 1},
    {"map_lines", offsetof(ts_reading, lines), TS_INTEGER, .max = 100},
    {"map_outside", offsetof(ts_reading, outside), TS_CHOICE, .choices = outsides},
    {"map_exits", offsetof(ts_reading, exits), .type = TS_TEXT},
    {"map_doors", offsetof(ts_reading, doors), .type = TS_TEXT},
    {"map_layers", offsetof(ts_reading, layers), .type = TS_TEXT},
};

const ts_param *ts_reading_key(const char *name)
{
    for (int i = 0; i < TS_COUNT(keys); i++)
        if (strcmp(keys[i].name, name) == 0)
            return &keys[i];
    return NULL;
}

static bool put_exits(ts_reading *reading, const char *choice, ts_error *error)
{
    if (strlen(choice) >= sizeof reading->exits || (*choice && ts_openings_highest(choice) < 0))
        return ts_refuse(
            error, "map_exits",
            "map_exits must be all, none, or the numbers of openings as 'map info' lists "
            "them, such as 2,5, in under %zu characters; not \"%.40s\"",
            sizeof reading->exits, choice);
    snprintf(reading->exits, sizeof reading->exits, "%s", choice);
    return true;
}

static bool put_doors(ts_reading *reading, const char *places, ts_error *error)
{
    const char *rest = places;
    for (ts_point place; ts_next_place(&rest, &place);)
        continue;
    if (*rest || strlen(places) >= sizeof reading->doors)
        return ts_refuse(error, "map_doors",
                         "map_doors must be places such as 120,45;300,80, in under %zu "
                         "characters; not \"%.40s\"",
                         sizeof reading->doors, places);
    snprintf(reading->doors, sizeof reading->doors, "%s", places);
    return true;
}

/* Only the drawing can tell whether its names are right. */
static bool put_layers(ts_reading *reading, const char *choice, ts_error *error)
{
    if (strlen(choice) >= sizeof reading->layers)
        return ts_refuse(error, "map_layers", "map_layers must be under %zu characters",
                         sizeof reading->layers);
    snprintf(reading->layers, sizeof reading->layers, "%s", choice);
    return true;
}

bool ts_reading_put(ts_reading *reading, const ts_param *key, ts_value value, ts_error *error)
{
    if (key->offset == offsetof(ts_reading, doors))
        return put_doors(reading, value.text, error);
    if (key->offset == offsetof(ts_reading, layers))
        return put_layers(reading, value.text, error);
    if (key->type == TS_TEXT)
        return put_exits(reading, value.text, error);
    char *place = (char *)reading + key->offset;
    if (key->type == TS_REAL)
        memcpy(place, &value.number, sizeof(double));
    else
        memcpy(place, &(int){(int)value.number}, sizeof(int));
    return true;
}

static bool is_set(const ts_reading *reading, const ts_param *key)
{
    static const char unset[sizeof(double)] = {0};
    size_t size = key->type == TS_REAL ? sizeof(double) : key->type == TS_TEXT ? 1 : sizeof(int);
    return memcmp((const char *)reading + key->offset, unset, size) != 0;
}

/* The files that a key is for, or NULL if this is one. */
static const char *other_files(const ts_param *key, const ts_map_origin *origin)
{
    bool picture = origin && origin->picture;
    bool shapes = origin && origin->shapes;
    bool dxf = origin && origin->layers;
    if (key->choices == units)
        return shapes || dxf ? NULL : "files of GeoJSON, WKT or DXF";
    if (key->offset == offsetof(ts_reading, layers))
        return dxf ? NULL : "DXF drawings";
    if (key->type == TS_TEXT || key->choices == outsides)
        return picture || (dxf && !shapes) ? NULL : "pictures, and DXF drawings with no floor";
    return picture ? NULL : "pictures";
}

void ts_reading_check(const ts_reading *reading, const ts_map_origin *origin, ts_warnings *warnings)
{
    for (const ts_param *key = keys; key < keys + TS_COUNT(keys); key++)
        if (is_set(reading, key) && other_files(key, origin))
            ts_warn(warnings, "%s is only for %s, and does nothing to this map.", key->name,
                    other_files(key, origin));
}
