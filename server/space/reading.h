/* The choices that decide what the file of a map means. All zeros is the usual reading. */
#ifndef TS_SPACE_READING_H
#define TS_SPACE_READING_H

#include <stdbool.h>

typedef enum ts_ink {
    TS_INK_AUTO,
    TS_INK_DARK,
    TS_INK_LIGHT,
} ts_ink;

/* What becomes of the paper around a building. */
typedef enum ts_outside {
    TS_OUTSIDE_AUTO, /* an exit if the model has exits, and otherwise floor */
    TS_OUTSIDE_FLOOR,
    TS_OUTSIDE_EXIT, /* wall, with an exit before each opening */
} ts_outside;

/* What the coordinates of GeoJSON, WKT or DXF are. */
enum {
    TS_UNIT_AUTO,
    TS_UNIT_M,
    TS_UNIT_CM,
    TS_UNIT_MM,
    TS_UNIT_FT,
    TS_UNIT_IN,
    TS_UNIT_DEGREES,
    TS_UNIT_MERCATOR,
};

typedef struct ts_reading {
    int unit;
    bool before_version_3; /* shapes and openings are read as then, unless their setting is given */

    double threshold; /* the strength of ink, from 0 to 1, that makes a wall; 0 chooses */
    int ink, outside;
    int lines;           /* lines of fewer pixels than this are no walls */
    bool version_1;      /* as the first release read files, unless one of the above is set */
    bool has_exits;      /* the model does */
    char exits[256];     /* the openings that are exits, as in space/openings.h; or empty */
    char doors[1024];    /* places at which doors are opened, as in space/doors.h */
    char layers[1024];   /* of a DXF drawing, with their roles; or empty, to choose by name */
    double width;        /* map_width, which gives those doors their size; or 0 */
    bool marks_guesses;  /* without that, the map is marked as one whose exits were guessed */
    bool lists_openings; /* even if they do not become exits */
    bool of_storey;      /* the map is one storey of another */
} ts_reading;

#endif
