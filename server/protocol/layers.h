/* The grids of a frame: dots, density, deaths, tile load, and the model's layers and patches. */
#ifndef TS_PROTOCOL_LAYERS_H
#define TS_PROTOCOL_LAYERS_H

#include "live/snapshot.h"
#include "protocol/packet.h"

/* Walks over the sprites of a snapshot that lie in a rectangle, looking only at its tiles. The
 * snapshot must have them: see ts_snapshot_has_sprites. */
typedef struct ts_sprite_walk {
    const ts_snapshot *snapshot;
    ts_rect rect;
    int first_column, last_column, row, last_row;
    const ts_sprite *next, *row_end;
} ts_sprite_walk;

ts_sprite_walk ts_sprites_in(const ts_snapshot *snapshot, ts_rect rect);
const ts_sprite *ts_next_sprite(ts_sprite_walk *walk); /* NULL past the last */

/* Writes a frame's `dots` member, with a comma before it. False, writing nothing, if `rect` holds
 * more than `most` agents. */
bool ts_write_dots(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect, size_t most);

/* Writes a frame's `layers` object for `rect`, which lies within the world. `crowded` adds the
 * density whether or not the view shows it. */
void ts_write_layers(ts_packet *message, const ts_snapshot *snapshot, const ts_viewport *view,
                     ts_rect rect, bool crowded);

#endif
