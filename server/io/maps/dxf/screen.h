/* dxflib trusts its input: a long line hangs it, and a false count corrupts its memory. So it is
 * given only the records that a plan needs, once their numbers and counts have been checked. */
#ifndef TS_IO_MAPS_DXF_SCREEN_H
#define TS_IO_MAPS_DXF_SCREEN_H

#include "io/text/text.h"
#include "space/geometry.h"

/* Appends them to `kept`. A shape of a kind that is not read becomes a POINT on its layer. */
bool ts_dxf_screen(const ts_text *text, ts_list *kept, ts_error *error);

#endif
