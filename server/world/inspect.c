/* Showing what agents sense and plan, by asking the model about a copy. Nothing here changes a run.
 */
#include "world/inspect.h"

#include "world/calls/call.h"
#include "world/calls/terrain.h"
#include "world/ranks/rank_sync.h"
#include "world/viewer/viewer.h"

void ts_draw(ts_context *context, ts_figure figure)
{
    ts_call *call = ts_call_of(context);
    ts_world *world = call->world;
    if (!call->drawing)
        return;
    size_t size = (world->canvas->count + 1) * sizeof figure;
    ts_figure *figures = ts_borrow(call->space, &world->canvas->figures, size);
    if (figures)
        figures[world->canvas->count++] = figure;
}

void ts_draw_query(ts_context *context, ts_query query, const char *label)
{
    ts_call *call = ts_call_of(context);
    if (!call->drawing)
        return;
    if (isfinite(query.radius))
        ts_draw(context, (ts_figure){TS_RING, call->origin, query.radius, label});
    ts_neighbours seen = ts_near(context, query);
    for (int i = 0; i < seen.count; i++)
        ts_draw(context,
                (ts_figure){.shape = TS_SEEN, .at = ts_add(call->origin, seen.at[i].offset)});
}

/* The agent's index in the store, or its count. */
static uint32_t index_of(const ts_store *store, uint32_t id)
{
    uint32_t index = 0;
    while (index < store->count && ts_store_ids(store)[index] != id)
        index++;
    return index;
}

int ts_world_locate(const ts_world *world, uint32_t id)
{
    uint64_t found = 0;
    for (uint32_t i = 0; found == 0 && i < world->own.count; i++) {
        const ts_store *store = &ts_own_tile(world, i)->store;
        found = index_of(store, id) < store->count ? world->own.at[i] + 1 : 0;
    }
    return (int)ts_sync_sum(world, TS_LOCATE, id, found) - 1;
}

/* Copies an agent that is on that tile, and returns its index there. */
static uint32_t read_agent(const ts_world *world, int tile, uint32_t id, ts_agent *agent)
{
    const ts_store *store = &ts_tile_at_rest(world, tile)->store;
    uint32_t index = index_of(store, id);
    *agent = (ts_agent){0};
    ts_store_get(store, &world->columns, index, agent);
    return index;
}

bool ts_world_find(const ts_world *world, uint32_t id, ts_agent *agent)
{
    int tile = ts_world_locate(world, id);
    if (tile >= 0)
        read_agent(world, tile, id, agent);
    return tile >= 0;
}

/* What must last for as long as a call looks from a tile. */
typedef struct lookout {
    ts_turn turn;
    ts_lattice lattice;
} lookout;

/* Gives the call the view that a tile's viewer would build now. */
static bool look_from(ts_call *call, ts_tile *tile, lookout *from)
{
    from->turn = ts_turn_of(call->world, call->space, tile);
    if (call->world->model->spaceless)
        return true;
    call->view = call->world->model->lattice ? NULL : &call->space->view;
    call->lattice = call->view ? NULL : &from->lattice;
    return ts_viewer_look(&from->turn, &from->lattice);
}

static void stand_at(ts_call *call, ts_vec place)
{
    call->origin = place;
    if (!call->lattice)
        return;
    /* Rounding may put a sample on the next tile's cell. */
    ts_lattice *lattice = call->lattice;
    ts_mesh_box part = lattice->part;
    ts_lattice_turn_to(lattice, place.x, place.y);
    lattice->column = ts_clamp(lattice->column, part.first[0], part.first[0] + part.size[0] - 1);
    lattice->row = ts_clamp(lattice->row, part.first[1], part.first[1] + part.size[1] - 1);
}

static ts_call begin_drawing(ts_world *world)
{
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    call.drawing = true;
    world->canvas->count = 0;
    return call;
}

static bool end_drawing(ts_world *world, ts_drawing *drawing, ts_error *error)
{
    *drawing = (ts_drawing){world->canvas->figures.data, world->canvas->count};
    return ts_world_sound(world, error);
}

bool ts_world_explain(ts_world *world, uint32_t id, ts_drawing *drawing, ts_error *error)
{
    ts_call call = begin_drawing(world);
    int tile = ts_world_locate(world, id);
    lookout from;
    if (tile >= 0 && look_from(&call, &world->tiles[tile], &from)) {
        ts_agent self;
        uint32_t index = read_agent(world, tile, id, &self);
        ts_call_turn_to(&call, &self, TS_FOR_DECIDE);
        call.slot = call.view ? call.view->own_slots[index] : index;
        call.key = ts_key_for(world, TS_FOR_DECIDE);
        from.lattice.store = world->tiles[tile].store;
        stand_at(&call, self.position);
        if (world->model->explain)
            world->model->explain(&call.context, &self);
        else if (!world->model->spaceless)
            ts_draw_query(&call.context, (ts_query){.radius = world->plan.layout.range}, "sight");
    }
    return end_drawing(world, drawing, error);
}

bool ts_world_scenery(ts_world *world, ts_drawing *drawing, ts_error *error)
{
    ts_call call = begin_drawing(world);
    if (world->model->scenery)
        world->model->scenery(&call.context);
    return end_drawing(world, drawing, error);
}

/* The centre of a square on this tile. Where a building covers that, a street may still cross the
 * square, so its corners are tried too. */
static ts_vec open_place(const ts_world *world, const ts_tile *tile, ts_vec centre, double square)
{
    if (square < 2 * world->plan.layout.cell || ts_terrain_open(world, centre))
        return centre;
    for (int corner = 0; corner < 4; corner++) {
        ts_vec at = ts_add_scaled(centre, (ts_vec){corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, 0},
                                  0.4 * square);
        if (ts_terrain_open(world, at) &&
            &world->tiles[ts_grid_tile_under(&world->plan.grid, at)] == tile)
            return at;
    }
    return centre;
}

/* Samples the squares whose centres lie on one tile. */
static void sample_tile(ts_world *world, uint32_t number, const ts_layer *layer, int side,
                        double *values)
{
    const ts_grid *grid = &world->plan.grid;
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    lookout from;
    double square = grid->arity * grid->tile / side;
    ts_tile_at at = ts_grid_at(grid, number);
    int first[2] = {at.column, at.row};
    int end[2];
    for (int axis = 0; axis < 2; axis++) {
        end[axis] = (2 * (first[axis] + 1) * side + grid->arity - 1) / (2 * grid->arity);
        first[axis] = (2 * first[axis] * side + grid->arity - 1) / (2 * grid->arity);
    }
    if (first[0] == end[0] || first[1] == end[1])
        return;
    ts_tile *tile = &world->tiles[number];
    tile->at = at; /* if it is not held */
    if (!look_from(&call, tile, &from))
        return;

    for (int row = first[1]; row < end[1]; row++) {
        for (int column = first[0]; column < end[0]; column++) {
            ts_vec centre = {(column + 0.5) * square, (row + 0.5) * square, 0};
            stand_at(&call, open_place(world, tile, centre, square));
            bool open = ts_terrain_open(world, call.origin);
            values[row * side + column] = open ? layer->sample(&call.context, call.origin) : NAN;
        }
    }
}

bool ts_world_sample(ts_world *world, int layer, int side, double *values, ts_error *error)
{
    if (layer < 0 || layer >= world->model->layer_count)
        return ts_fail(error, TS_BAD_INPUT, "model %s has no layer %d", world->model->name, layer);
    for (int tile = 0; tile < world->tile_count; tile++)
        sample_tile(world, (uint32_t)tile, &world->model->layers[layer], side, values);
    return ts_world_sound(world, error);
}
