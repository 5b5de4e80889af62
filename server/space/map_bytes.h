/* A map as one run of bytes, for another process of the same program. */
#ifndef TS_SPACE_MAP_BYTES_H
#define TS_SPACE_MAP_BYTES_H

#include "space/map.h"

/* Appends the map to `bytes`. */
bool ts_map_pack(const ts_map *map, ts_list *bytes, ts_error *error);
ts_map *ts_map_unpack(const void *bytes, ts_error *error);

/* Mixes the scale and the shapes into a digest. A map that has neither leaves it as it is. */
uint64_t ts_map_digest_shapes(const ts_map *map, uint64_t digest);

#endif
