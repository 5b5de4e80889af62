#include "world/edit/fields.h"

#include "world/environment.h"
#include "world/ranks/rank_sync.h"
#include "world/social/society.h"

static size_t count_before(const ts_field_write *writes, size_t count, uint32_t id)
{
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (writes[middle].id < id)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static void write_on_tile(ts_store *store, const ts_schema *columns, const ts_field_write *writes,
                          size_t count)
{
    bool any_gone = false;
    for (uint32_t index = 0; index < store->count; index++) {
        uint32_t id = ts_store_ids(store)[index];
        for (size_t i = count_before(writes, count, id); i < count && writes[i].id == id; i++) {
            any_gone |= writes[i].field == TS_REMOVAL;
            if (writes[i].field == TS_REMOVAL)
                ts_store_kinds(store)[index] |= TS_GONE;
            else
                ts_store_column(store, columns->of_field[writes[i].field])[index] = writes[i].value;
        }
    }
    if (any_gone)
        ts_store_sweep(store, columns, store->count);
}

bool ts_world_set_fields(ts_world *world, const ts_field_write *writes, size_t count,
                         ts_error *error)
{
    ts_sync_bytes(world, TS_SET_FIELDS, count, writes, count * sizeof *writes);
    for (uint32_t own = 0; own < world->own.count; own++)
        write_on_tile(&ts_own_tile(world, own)->store, &world->columns, writes, count);
    return ts_world_take_edits(world, error);
}

bool ts_world_take_edits(ts_world *world, ts_error *error)
{
    if (world->society)
        ts_society_reread(world); /* if it gives up, the recount says why */
    return ts_environment_recount(world, TS_EVERY_TILE, error);
}
