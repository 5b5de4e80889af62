#include "io/maps/other_formats.h"

#include "io/file.h"
#include <string.h>

#define AS_PICTURE "save it as PNG, or drop it on the page of 'tileswarm serve'"
#define AS_PNG "save it as PNG"
#define FROM_CAD "export the floor from your CAD program as DXF or PNG"
#define TO_GEOJSON "ogr2ogr -t_srs EPSG:4326 map.geojson FILE"
#define FROM_GIS "export it as GeoJSON from QGIS, or with GDAL's '" TO_GEOJSON "'"
#define FROM_LAYERS                                                                                \
    "export its layer of buildings as GeoJSON from QGIS, or with GDAL's '" TO_GEOJSON              \
    " LAYER'; 'ogrinfo FILE' lists the layers"
#define FROM_OSM "convert it to GeoJSON with GDAL's 'ogr2ogr map.geojson FILE multipolygons'"
#define FROM_RASTER                                                                                \
    "convert it with GDAL's 'gdal_translate -of PNG -ot Byte -scale FILE map.png'; then set "      \
    "map_width to its true width, and map_ink to light if the high values are the walls"
#define FROM_POSTGIS "select the column as ST_AsEWKT(COLUMN)"

enum {
    HEAD = 2048, /* bytes in which a telling word is looked for */
};

typedef struct format {
    const char *magic; /* at the start, after any blanks */
    const char *word;  /* somewhere in the head; or NULL */
    const char *name, *way_on;
} format;

static const format formats[] = {
    {"GIF8", NULL, "a GIF image", AS_PICTURE},
    {"BM", NULL, "a BMP image", AS_PICTURE},
    {"RIFF", NULL, "a WebP or other RIFF file", AS_PICTURE},
    {"", "ftypavif", "an AVIF image", AS_PICTURE},
    {"", "ftyphei", "a HEIC image", AS_PNG},
    {"II*", NULL, "a TIFF image", AS_PNG},
    {"MM", NULL, "a TIFF image", AS_PNG},
    {"P1", NULL, "a PBM image", AS_PNG},
    {"P4", NULL, "a PBM image", AS_PNG},
    {"P3", NULL, "a PPM image", AS_PNG},
    {"P6", NULL, "a PPM image", AS_PNG},
    {"<", "<svg", "an SVG drawing", AS_PICTURE},
    {"<", "<osm", "OpenStreetMap XML", FROM_OSM},
    {"", "OSMHeader", "an OpenStreetMap PBF file", FROM_OSM},
    {"<", "<kml", "a KML file", FROM_GIS},
    {"<", "ifc", "an IFC building model", FROM_CAD},
    {"<", NULL, "XML or HTML", "export the plan as PNG, WKT or GeoJSON"},
    {"%PDF", NULL, "a PDF document",
     "save its page as PNG, for example with 'pdftoppm -png -r 150 FILE plan'"},
    {"%!PS", NULL, "a PostScript document", AS_PNG},
    {"ISO-10303-21", NULL, "an IFC building model", FROM_CAD},
    {"AutoCAD Binary DXF", NULL, "a binary DXF drawing", "save it as ASCII DXF"},
    {"0103000", NULL, "shapes in hexadecimal WKB", FROM_POSTGIS},
    {"0106000", NULL, "shapes in hexadecimal WKB", FROM_POSTGIS},
    {"AC10", NULL, "a DWG drawing", FROM_CAD},
    {"SQLite format", NULL, "a GeoPackage", FROM_LAYERS},
    {"fgb", NULL, "a FlatGeobuf file", FROM_GIS},
    {"PK\x03\x04", NULL, "a ZIP archive", "unpack it first"},
    {"\x1F\x8B", NULL, "a gzip archive", "unpack it first"},
};

static bool refuse(const char *name, const char *way_on, ts_error *error)
{
    return ts_fail(error, TS_BAD_INPUT,
                   "this looks like %s; %s. A map is PNG, JPEG, PGM, a ROS map's YAML, WKT, "
                   "GeoJSON, DXF, text or a Moving AI .map",
                   name, way_on);
}

/* A text map's first marks may spell a signature, such as MM. */
static bool is_drawn(const char *at, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if ((at[i] < 'A' || at[i] > 'Z') && (at[i] == '\0' || !strchr("#. \r\n", at[i])))
            return false;
    return true;
}

/* A TIFF or BigTIFF with an entry for the GeoKeyDirectory, in either byte order. */
static bool is_geotiff(const void *bytes, size_t size)
{
    return ((ts_has_magic(bytes, size, "II*") || ts_has_magic(bytes, size, "II+")) &&
            memmem(bytes, size, "\xAF\x87\3\0", 4)) ||
           (ts_has_magic(bytes, size, "MM") && memmem(bytes, size, "\x87\xAF\0\3", 4));
}

bool ts_check_map_format(const void *bytes, size_t size, ts_error *error)
{
    const char *at = bytes;
    const char *end = at + (size < HEAD ? size : HEAD);
    if (size >= 4 && memcmp(bytes, "\0\0\x27\x0A", 4) == 0)
        return refuse("a shapefile", FROM_GIS, error);
    if (is_geotiff(bytes, size))
        return refuse("a GeoTIFF", FROM_RASTER, error);
    while (at < end && (*at == ' ' || *at == '\r' || *at == '\n'))
        at++;
    size_t left = (size_t)(end - at);
    if (left > 0 && is_drawn(at, left))
        return true;
    for (const format *known = formats; left > 0 && known < formats + TS_COUNT(formats); known++)
        if (ts_has_magic(at, left, known->magic) &&
            (!known->word || memmem(at, left, known->word, strlen(known->word))))
            return refuse(known->name, known->way_on, error);
    return true;
}
