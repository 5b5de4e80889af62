#include "io/maps/legacy.h"

#include <string.h>

static ts_map *keep_old(ts_map *old, ts_map *today, const char *rule, ts_map_origin *origin)
{
    origin->warnings.count = origin->thin_lines = 0;
    if (old && today &&
        (old->width != today->width || old->height != today->height ||
         old->mark_count != today->mark_count ||
         memcmp(old->walls, today->walls, ts_map_walls_size(old)) != 0))
        ts_warn(
            &origin->warnings,
            "A scenario of version 1 %s, which probably misreads this map. Set \"version\" to 3 "
            "for the better reading.",
            rule);
    ts_map_release(today);
    return old;
}

ts_map *ts_legacy_picture(ts_map *today, const ts_picture *picture, const ts_reading *reading,
                          ts_map_origin *origin, ts_error *error)
{
    if (!reading->version_1 || reading->threshold != 0 || reading->ink != TS_INK_AUTO ||
        reading->outside != TS_OUTSIDE_AUTO || reading->lines != 0 || *reading->exits ||
        *reading->doors)
        return today;
    ts_map *old = ts_map_create(picture->width, picture->height, error);
    const ts_pixel *pixel = picture->pixels;
    for (int row = 0; old && row < old->height; row++)
        for (int column = 0; column < old->width; column++, pixel++)
            if (pixel->grey < 128)
                ts_map_set_wall(old, column, row, true);
    return keep_old(old, today, "takes only pixels darker than half for walls, and none for exits",
                    origin);
}

ts_map *ts_legacy_spaced_text(ts_map *today, ts_map *as_typed, ts_map_origin *origin)
{
    return keep_old(as_typed, today, "takes the spaces between cells for floor", origin);
}

const char *ts_legacy_after_empty(const char *wkt, ts_warnings *warnings)
{
    const char *at = wkt;
    int depth = 0;
    for (bool closed = false; *at && !closed; at++) {
        depth += (*at == '(') - (*at == ')');
        closed = *at == ')' && depth <= 0;
    }
    if (warnings && memchr(wkt, '(', (size_t)(at - wkt)))
        ts_warn(
            warnings,
            "An old scenario loses the shape after an empty one. Set \"version\" to 3 to keep it.");
    return at;
}
