/* Which pixels of a picture are drawn on, whatever the colours of ink and paper. */
#ifndef TS_IO_MAPS_INK_H
#define TS_IO_MAPS_INK_H

#include "io/maps/picture.h"
#include "space/map.h"
#include "space/reading.h"

enum {
    TS_INK_GREY =
        TS_INK_LIGHT + 1, /* a ts_ink: dark and without colour, so that colours are floor */
};

/* A map with a wall for each drawn pixel. `green`, which starts empty and is as large, gets those
 * that are exits instead. Guesses are added to `warnings`. */
ts_map *ts_find_ink(const ts_picture *picture, const ts_reading *reading, ts_map *green,
                    ts_warnings *warnings, ts_error *error);

#endif
