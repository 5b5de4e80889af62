#include "space/wall_sums.h"

#include <stdlib.h>

bool ts_wall_sums_make(ts_wall_sums *sums, const ts_map *map)
{
    ptrdiff_t stride = map->width + 1;
    uint8_t *table = calloc((size_t)stride, (size_t)map->height + 1);
    *sums = (ts_wall_sums){table, stride, {map->width - 2 * TS_TOUCH, map->height - 2 * TS_TOUCH}};
    /* Without walls its pages are never written, and so take no memory. */
    for (int row = 0; table && map->blocked > 0 && row < map->height; row++) {
        const uint64_t *walls = map->walls + (size_t)row * map->stride;
        const uint8_t *above = table + row * stride + 1;
        uint8_t *below = table + (row + 1) * stride + 1;
        uint8_t in_row = 0;
        for (size_t column = 0, end = (size_t)map->width; column < end; column++) {
            in_row += walls[column / 64] >> column % 64 & 1;
            below[column] = above[column] + in_row;
        }
    }
    return table != NULL;
}
