/* The choices that decide what the pixels of a picture mean. All zeros is the usual reading. */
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

typedef struct ts_reading {
    double threshold; /* the strength of ink, from 0 to 1, that makes a wall; 0 chooses */
    int ink, outside;
    int lines;      /* lines of fewer pixels than this are no walls */
    bool version_1; /* as the first release read files, unless one of the above is set */
    bool has_exits; /* the model does */
} ts_reading;

#endif
