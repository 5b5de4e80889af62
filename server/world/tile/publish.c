/* Turning a tile's agents into the records that viewers read. */
#include "world/sleep.h"
#include "world/tile/tile.h"

#include "world/trace/tracing.h"

/* `indices` may be NULL, for the first `count`. */
static inline void write_records(const ts_world *world, const ts_tile *tile,
                                 const uint32_t *indices, uint32_t count, char *restrict memory)
{
    const ts_store store = tile->store;
    const double *x = ts_store_column(&store, TS_X);
    size_t stride = store.capacity;
    size_t visible = (size_t)world->columns.visible;
    size_t size = ts_record_size(&world->columns);
    for (uint32_t i = 0; i < count; i++, memory += size) {
        uint32_t index = indices ? indices[i] : i;
        ts_record *record = (ts_record *)memory;
        record->id = ts_store_ids(&store)[index];
        record->kind = ts_store_kinds(&store)[index];
        record->tile = tile->at;
        record->index = index;
        record->column[TS_X] = x[index];
        record->column[TS_Y] = x[TS_Y * stride + index];
        record->column[TS_VX] = x[TS_VX * stride + index];
        record->column[TS_VY] = x[TS_VY * stride + index];
        for (size_t column = TS_VY + 1; column < visible; column++)
            record->column[column] = x[column * stride + index];
    }
}

ts_batch ts_publish_all(const ts_world *world, const ts_tile *tile, void *memory)
{
    write_records(world, tile, NULL, tile->store.count, memory);
    return (ts_batch){.from = tile->at, .count = tile->store.count, .data = memory};
}

/* Lists the agents that a viewer on another tile may need. */
static uint32_t list_border(const ts_turn *turn, const double halo[2], uint32_t *restrict indices)
{
    const ts_store *store = &turn->tile->store;
    const double *x = ts_store_column(store, TS_X);
    const double *y = ts_store_column(store, TS_Y);
    const ts_grid *grid = &turn->world->plan.grid;
    double half[2];
    double centre_x = ts_grid_middle(grid, 0, turn->tile->at.column, &half[0]);
    double centre_y = ts_grid_middle(grid, 1, turn->tile->at.row, &half[1]);
    double core_x = half[0] - halo[0];
    double core_y = half[1] - halo[1];

    uint32_t count = 0;
    for (uint32_t i = 0; i < store->count; i++) {
        indices[count] = i;
        count += ts_greater(fabs(x[i] - centre_x) - core_x, fabs(y[i] - centre_y) - core_y) >= 0;
    }
    return count;
}

static bool write_border(const ts_turn *turn, ts_batch *border)
{
    const ts_world *world = turn->world;
    ts_workspace *space = turn->space;
    const double *halo = world->sight.widest_halo;
    uint32_t count = turn->tile->store.count;
    uint32_t *indices = NULL;
    if (2 * ts_greater(halo[0], halo[1]) < world->plan.grid.tile) {
        indices = ts_borrow(space, &space->sorting, count * sizeof *indices);
        if (!indices)
            return false;
        count = list_border(turn, halo, indices);
    }
    char *records = ts_borrow_for_stage(space, count * ts_record_size(&world->columns));
    if (!records)
        return false;
    write_records(world, turn->tile, indices, count, records);
    *border = (ts_batch){.count = count, .data = records};
    return true;
}

bool ts_tile_publish(const ts_turn *turn)
{
    ts_world *world = turn->world;
    ts_batch border;
    turn->tile->published = NULL;
    if (world->sleep->company[turn->tile - world->tiles] == 1)
        return true;
    if (!write_border(turn, &border))
        return false;
    if (world->trace)
        ts_trace_publication(turn, &border);
    if (border.count == turn->tile->store.count)
        turn->tile->published = border.data;

    for (int row = 0; row < turn->around.rows; row++) {
        for (int column = 0; column < turn->around.columns; column++) {
            ts_tile_at to = ts_grid_neighbour(&world->plan.grid, &turn->around, column, row);
            if (!ts_is_home(turn, to) &&
                world->sleep->occupied[ts_grid_index(&world->plan.grid, to)] &&
                !ts_send_batch(turn, to, TS_PUBLICATIONS, border.data, border.count))
                return false;
        }
    }
    return true;
}
