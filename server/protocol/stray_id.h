/* Finding the `id` of a message that is valid JSON, but that jansson will not read. */
#ifndef TS_PROTOCOL_STRAY_ID_H
#define TS_PROTOCOL_STRAY_ID_H

#include "io/file.h"

/* The id just as it was written, within `text`; or all zeros if it has none that may be echoed. */
ts_bytes ts_stray_id(const char *text, size_t size);

#endif
