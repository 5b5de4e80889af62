#include "live/closeup.h"

#include "live/window.h"
#include "world/overview.h"
#include "world/world.h"

#include <stdlib.h>
#include <string.h>

static ts_edges edges_of(ts_rect rect)
{
    return (ts_edges){rect.left, rect.top, rect.right, rect.bottom};
}

static bool take_density(ts_closeup *closeup, const ts_world *world, const ts_model *model)
{
    ts_window window = ts_density_window(closeup->rect, ts_world_layout(world));
    size_t size = (size_t)(window.columns * window.rows * model->kind_count) * sizeof(uint32_t);
    uint32_t *counts = ts_buffer_reserve(&closeup->density, size);
    if (!counts)
        return false;
    ts_squares squares = {edges_of(ts_window_rect(window)), window.cell, window.columns,
                          window.rows};
    ts_world_count_agents(world, squares, memset(counts, 0, size));
    return true;
}

static bool add_tile(ts_closeup *closeup, const ts_model *model, const ts_agents *agents)
{
    ts_sprite *sprites =
        ts_buffer_reserve(&closeup->sprites, (closeup->count + agents->count) * sizeof *sprites);
    if (!sprites)
        return false;
    ts_sprite *added = sprites + closeup->count;
    ts_make_sprites(model, agents, added);
    for (size_t i = 0; i < agents->count; i++)
        if (ts_rect_holds(closeup->rect, &added[i]))
            sprites[closeup->count++] = added[i];
    return true;
}

bool ts_closeup_take(ts_closeup *closeup, const ts_world *world, ts_framing framing)
{
    const ts_model *model = ts_scenario_model(ts_world_scenario(world));
    uint32_t *tiles = malloc(((size_t)ts_world_tile_count(world) + 1) * sizeof *tiles);
    if (!tiles)
        return false;
    closeup->rect = ts_clip_to_world(framing.rect, ts_world_layout(world));
    ts_found found =
        ts_world_search(world, (ts_search){edges_of(closeup->rect), .most = framing.most}, tiles);
    closeup->crowded = found.agents > framing.most;
    closeup->count = 0;
    bool sound = true;
    for (size_t i = 0; sound && !closeup->crowded && i < found.tiles; i++) {
        ts_agents agents = ts_world_agents(world, (int)tiles[i]);
        sound = add_tile(closeup, model, &agents);
    }
    free(tiles);
    return sound && take_density(closeup, world, model);
}

void ts_closeup_free(ts_closeup *closeup)
{
    ts_buffer_free(&closeup->sprites);
    ts_buffer_free(&closeup->density);
}
