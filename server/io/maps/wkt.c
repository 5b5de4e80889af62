/* WKT as JuPedSim and PedPy use it: polygons of floor in metres, with holes for obstacles. */
#include "io/maps/features.h"
#include "io/maps/geos.h"
#include "io/maps/map_formats.h"
#include "space/fit.h"

#include <string.h>
#include <strings.h>

bool ts_map_is_wkt(const ts_text *text)
{
    static const char *const words[] = {"POLYGON", "MULTI", "GEOMETRYCOLLECTION", "LINE", "POINT",
                                        "CURVE",   "SRID="};
    const char *first = text->data + strspn(text->data, " \t\n");
    for (int i = 0; i < TS_COUNT(words); i++)
        if (strncasecmp(first, words[i], strlen(words[i])) == 0)
            return strpbrk(first, " (=") != NULL; /* or else a text map's marks spell it */
    return false;
}

ts_map *ts_map_read_wkt(const ts_text *text, ts_warnings *warnings, ts_error *error)
{
    /* PostGIS puts "SRID=25832;" first. */
    const char *wkt = text->data + strspn(text->data, " \t\n");
    if (strncasecmp(wkt, "SRID=", 5) == 0 && strchr(wkt, ';'))
        wkt = strchr(wkt, ';');
    ts_geometry geometry = {0};
    if (ts_geometry_add_feature(&geometry, TS_ROLE_FLOOR, error) &&
        ts_geometry_add_wkt(&geometry, wkt, warnings, error) && ts_feature_finish(&geometry, error))
        return ts_map_from_shapes(&geometry, (ts_frame){0}, error);
    ts_geometry_free(&geometry);
    return NULL;
}
