/* Files that people may well try as maps, and what they can do instead. */
#ifndef TS_IO_MAPS_OTHER_FORMATS_H
#define TS_IO_MAPS_OTHER_FORMATS_H

#include <tileswarm/base.h>

/* Refuses such a file by name. It would otherwise be blamed for its first character. */
bool ts_check_map_format(const void *bytes, size_t size, ts_error *error);

#endif
