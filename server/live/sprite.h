/* What it takes to draw an agent. */
#ifndef TS_LIVE_SPRITE_H
#define TS_LIVE_SPRITE_H

#include "live/command.h"

/* `radius` and `group` are -1 where it has none. */
typedef struct ts_sprite {
    uint32_t id;
    uint8_t kind, action;
    float x, y, z, vx, vy, vz;
    float radius, group;
} ts_sprite;

/* Compared as floats, so that rounding cannot put an agent outside the whole world. */
static inline bool ts_rect_holds(ts_rect rect, const ts_sprite *sprite)
{
    return sprite->x >= (float)rect.left && sprite->x <= (float)rect.right &&
           sprite->y >= (float)rect.top && sprite->y <= (float)rect.bottom;
}

/* One for each of the agents. */
void ts_make_sprites(const ts_model *model, const ts_agents *agents, ts_sprite *sprites);

/* The first field with that role, or -1. */
int ts_field_with_role(const ts_model *model, ts_field_role role);
bool ts_kind_has_field(const ts_model *model, int kind, int field);

#endif
