#include "world/ranks/rank_sync.h"

#include "runtime/error.h"
#include "space/map_bytes.h"
#include "world/ranks/division.h"
#include "world/ranks/ranks.h"
#include "world/schedule.h"

#include <string.h>

static ts_directive directive_for(const ts_world *world, ts_directive_verb verb, uint64_t number)
{
    return (ts_directive){TS_DIRECT_WORLD,
                          verb,
                          (uintptr_t)world,
                          number,
                          .max_memory = world->schedule->budget.oversight.max_memory,
                          .interrupts = world->cluster->interrupts,
                          .progress = world->progress};
}

static ts_parcel begin(ts_cluster *cluster, const ts_directive *directive)
{
    ts_parcel parcel = {0};
    ts_parcel_put(cluster, &parcel, directive, sizeof *directive);
    return parcel;
}

static void give(ts_cluster *cluster, ts_parcel *parcel)
{
    ts_cluster_broadcast(cluster, parcel->bytes.data, parcel->size);
    ts_buffer_free(&parcel->bytes);
}

/* ---- Scenarios ---- */

static void put_value(ts_cluster *cluster, ts_parcel *parcel, ts_value value)
{
    const char *text = value.text ? value.text : "";
    ts_parcel_put(cluster, parcel, text, strlen(text) + 1);
    ts_parcel_put(cluster, parcel, &value.number, sizeof value.number);
}

ts_value ts_sync_read_value(const char **cursor)
{
    const char *text = ts_parcel_next(cursor, strlen(*cursor) + 1);
    return (ts_value){*(const double *)ts_parcel_next(cursor, sizeof(double)), text};
}

static void put_map(ts_cluster *cluster, ts_parcel *parcel, const ts_map *map)
{
    ts_list bytes = {0};
    ts_error error;
    if (map && !ts_map_pack(map, &bytes, &error))
        cluster->abandon(cluster, "out of memory");
    ts_parcel_put(cluster, parcel, &(uint64_t){bytes.size}, sizeof(uint64_t));
    if (map)
        ts_parcel_put(cluster, parcel, bytes.buffer.data, bytes.size);
    ts_buffer_free(&bytes.buffer);
}

static void put_scenario(ts_cluster *cluster, ts_parcel *parcel, const ts_scenario *scenario)
{
    put_value(cluster, parcel, (ts_value){.text = ts_scenario_model(scenario)->name});
    put_value(cluster, parcel, (ts_value){.number = ts_scenario_version(scenario)});
    put_map(cluster, parcel, ts_scenario_own_map(scenario));
    for (int i = 0; i < ts_scenario_param_count(scenario); i++) {
        put_value(cluster, parcel, ts_scenario_get(scenario, i));
        if (!ts_scenario_is_input(scenario, i))
            continue;
        const ts_blob *input = ts_scenario_input(scenario, i);
        ts_parcel_put(cluster, parcel, &(uint64_t){input ? input->size : 0}, sizeof(uint64_t));
        if (input)
            ts_parcel_put(cluster, parcel, input->bytes, input->size);
    }
}

static bool read_input(ts_scenario *scenario, int index, const char *label, const char **cursor,
                       ts_error *error)
{
    size_t size = *(const uint64_t *)ts_parcel_next(cursor, sizeof(uint64_t));
    if (size == 0)
        return true;
    ts_blob *input = ts_blob_create(ts_parcel_next(cursor, size), size);
    bool used = input ? ts_scenario_use_input(scenario, index, input, label, error)
                      : ts_out_of_memory(error);
    ts_blob_release(input);
    return used;
}

static bool read_map(ts_scenario *scenario, const char **cursor, ts_error *error)
{
    size_t size = *(const uint64_t *)ts_parcel_next(cursor, sizeof(uint64_t));
    if (size == 0)
        return true;
    ts_map *map = ts_map_unpack(ts_parcel_next(cursor, size), error);
    bool sound = map && ts_scenario_use_map(scenario, map, "rank 0's", error);
    ts_map_release(map);
    return sound;
}

ts_scenario *ts_sync_read_scenario(const ts_model *model, const char **cursor, ts_error *error)
{
    int version = (int)ts_sync_read_value(cursor).number;
    ts_scenario *scenario = ts_scenario_of_version(model, version, error);
    bool sound = scenario && read_map(scenario, cursor, error);
    for (int i = 0; sound && i < ts_scenario_param_count(scenario); i++) {
        ts_value value = ts_sync_read_value(cursor);
        bool is_label = ts_scenario_own_map(scenario) &&
                        strcmp(ts_scenario_param(scenario, i)->name, "map") == 0;
        sound = ts_scenario_is_input(scenario, i)
                    ? read_input(scenario, i, value.text, cursor, error)
                    : is_label || ts_scenario_put(scenario, i, value, error);
    }
    if (sound)
        return scenario;
    ts_scenario_destroy(scenario);
    return NULL;
}

/* ---- Directives that change a world ---- */

void ts_sync_world(const ts_world *name, const ts_scenario *scenario, ts_world_options options,
                   const ts_saved_world *saved)
{
    if (!ts_leads(options.cluster))
        return;
    ts_directive directive =
        directive_for(name, saved ? TS_RESTORE : TS_CREATE, saved ? saved->agent_count : 0);
    directive.max_agents = options.max_agents;
    directive.threads = options.threads;
    if (saved)
        directive.progress = saved->progress;
    ts_parcel parcel = begin(options.cluster, &directive);
    put_scenario(options.cluster, &parcel, scenario);
    give(options.cluster, &parcel);
}

void ts_sync_simple(const ts_world *world, ts_directive_verb verb, uint64_t number)
{
    if (!ts_leads(world->cluster))
        return;
    ts_directive directive = directive_for(world, verb, number);
    ts_cluster_broadcast(world->cluster, &directive, sizeof directive);
}

void ts_sync_adjust(const ts_world *world, int index, ts_value value)
{
    if (!ts_leads(world->cluster))
        return;
    ts_directive directive = directive_for(world, TS_ADJUST, (uint64_t)index);
    ts_parcel parcel = begin(world->cluster, &directive);
    put_value(world->cluster, &parcel, value);
    give(world->cluster, &parcel);
}

void ts_sync_bytes(const ts_world *world, ts_directive_verb verb, uint64_t number,
                   const void *bytes, size_t size)
{
    if (!ts_leads(world->cluster))
        return;
    ts_directive directive = directive_for(world, verb, number);
    ts_parcel parcel = begin(world->cluster, &directive);
    ts_parcel_put(world->cluster, &parcel, bytes, size);
    give(world->cluster, &parcel);
}

/* ---- Directives that read one ---- */

void ts_sync_one(const ts_world *world, int rank, ts_directive_verb verb, uint64_t number,
                 const void *bytes, size_t size)
{
    ts_directive directive = directive_for(world, verb, number);
    ts_parcel parcel = begin(world->cluster, &directive);
    ts_parcel_put(world->cluster, &parcel, bytes, size);
    ts_cluster_send(world->cluster, rank, parcel.bytes.data, parcel.size);
    ts_buffer_free(&parcel.bytes);
}

uint64_t ts_sync_sum(const ts_world *world, ts_directive_verb verb, uint64_t number, uint64_t own)
{
    ts_cluster *cluster = world->cluster;
    if (ts_follows(cluster)) {
        ts_cluster_send(cluster, 0, &own, sizeof own);
    }
    ts_sync_simple(world, verb, number);
    for (int rank = 1; ts_leads(cluster) && rank < cluster->size; rank++) {
        uint64_t reply = 0;
        cluster->take(cluster, rank, &reply, ts_cluster_await(cluster, rank));
        own += reply;
    }
    return own;
}

void ts_sync_reply_tile(const ts_world *world, int tile)
{
    ts_cluster *cluster = world->cluster;
    const ts_tile *it = &world->tiles[tile];
    ts_parcel *parcel = &world->ranks->peers[0].parcel;
    uint32_t counts[] = {it->store.count, it->store.capacity, it->gathered,
                         it->messages,    it->awake_until,    0};
    parcel->size = 0;
    ts_parcel_put(cluster, parcel, counts, sizeof counts);
    ts_parcel_put(cluster, parcel, it->store.block,
                  ts_store_size(it->store.capacity, world->columns.count));
    ts_cluster_send(cluster, 0, parcel->bytes.data, parcel->size);
}

ts_tile_contents ts_read_tile(const ts_world *world, int tile)
{
    if (ts_holds_tile(world, tile)) {
        const ts_tile *it = &world->tiles[tile];
        return (ts_tile_contents){it->store, it->gathered, it->messages, it->awake_until};
    }
    ts_cluster *cluster = world->cluster;
    int rank = ts_rank_holding(world, tile);
    ts_directive directive = directive_for(world, TS_FETCH, (uint64_t)tile);
    ts_cluster_send(cluster, rank, &directive, sizeof directive);
    ts_cluster_receive(cluster, rank, &world->ranks->fetched);
    uint32_t *counts = world->ranks->fetched.data;
    return (ts_tile_contents){
        {(char *)(counts + 6), counts[0], counts[1]}, counts[2], counts[3], counts[4]};
}

const ts_tile *ts_tile_at_rest(const ts_world *world, int tile)
{
    ts_tile *it = &world->tiles[tile];
    if (!ts_holds_tile(world, tile)) {
        it->store = ts_read_tile(world, tile).store;
        it->at = ts_grid_at(&world->plan.grid, (uint32_t)tile);
    }
    return it;
}
