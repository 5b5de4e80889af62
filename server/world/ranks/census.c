#include "world/ranks/census.h"

#include "world/patches/rules.h"
#include "world/ranks/ranks.h"
#include "world/ranks/swap.h"
#include "world/reports.h"
#include "world/sleep.h"
#include "world/store/sort.h"

#include <string.h>

/* The report of an occupied tile, on its way or under audit. */
typedef struct entry {
    uint32_t tile, rank;
    double report[];
} entry;

static size_t report_size(const ts_world *world)
{
    return world->reports->width * sizeof(double);
}

static size_t count_entries(const ts_world *world)
{
    return world->ranks->entries.size / (sizeof(entry) + report_size(world));
}

static const entry *entry_at(const ts_world *world, size_t index)
{
    const char *entries = world->ranks->entries.bytes.data;
    return (const entry *)(entries + index * (sizeof(entry) + report_size(world)));
}

static int auditor_of(const ts_world *world, uint32_t tile)
{
    return (int)((int64_t)tile * world->cluster->size / world->tile_count);
}

/* ---- Handing in ---- */

uint64_t ts_load_of_a_tile(const ts_world *world)
{
    enum {
        PATCHES_AN_AGENT = 16
    };
    return (uint64_t)ts_patch_passes(world) * world->plan.mesh.layer / PATCHES_AN_AGENT;
}

static uint64_t own_load(const ts_world *world)
{
    uint64_t load = world->own.count * ts_load_of_a_tile(world);
    for (uint32_t i = 0; i < world->sleep->awake.count; i++)
        load += world->tiles[world->sleep->awake.at[i]].store.count;
    return load;
}

static void pack_entries(const ts_world *world, bool for_all)
{
    ts_cluster *cluster = world->cluster;
    ts_peer *peers = world->ranks->peers;
    uint64_t load = own_load(world);
    ts_clear_parcels(world);
    for (int rank = 0; rank < cluster->size; rank++)
        ts_parcel_put(cluster, &peers[rank].parcel, &load, sizeof load);

    for (uint32_t i = 0; i < world->sleep->awake.count; i++) {
        entry head = {world->sleep->awake.at[i], (uint32_t)cluster->rank};
        if (!world->sleep->occupied[head.tile])
            continue;
        int auditor = for_all ? 0 : auditor_of(world, head.tile);
        ts_parcel_put(cluster, &peers[auditor].parcel, &head, sizeof head);
        ts_parcel_put(cluster, &peers[auditor].parcel, ts_report_of(world, head.tile),
                      report_size(world));
    }
}

static void read_entries(ts_world *world, int from, const char *bytes, size_t size)
{
    uint64_t *load = &world->ranks->peers[from].load;
    memcpy(load, bytes, sizeof *load);
    ts_parcel_put(world->cluster, &world->ranks->entries, bytes + sizeof *load,
                  size - sizeof *load);
}

void ts_forget_copied_reports(ts_world *world)
{
    ts_reports *reports = world->reports;
    for (size_t i = 0; world->ranks->rows_copied && i < count_entries(world); i++) {
        size_t tile = entry_at(world, i)->tile;
        if (!ts_holds_tile(world, (int)tile)) {
            memset(reports->last + tile * reports->width, 0, report_size(world));
            memset(reports->next + tile * reports->width, 0, report_size(world));
        }
    }
    world->ranks->rows_copied = false;
}

static void hand_in(ts_world *world, bool for_all)
{
    ts_forget_copied_reports(world);
    pack_entries(world, for_all);
    world->ranks->entries.size = 0;
    ts_swap_parcels(world, for_all, read_entries);
    for (size_t i = 0; for_all && i < count_entries(world); i++)
        memcpy(ts_report_of(world, entry_at(world, i)->tile), entry_at(world, i)->report,
               report_size(world));
    world->ranks->rows_copied = for_all;
}

void ts_copy_all_reports(ts_world *world)
{
    if (world->cluster && !world->ranks->rows_copied)
        hand_in(world, true);
}

/* ---- Auditing ---- */

typedef struct first_id {
    uint32_t tile, id;
} first_id;

static void read_first_ids(ts_world *world, int from, const char *bytes, size_t size)
{
    (void)from;
    const first_id *dealt = (const first_id *)bytes;
    for (size_t i = 0; i < size / sizeof *dealt; i++)
        world->tiles[dealt[i].tile].first_new_id = dealt[i].id;
}

static const ts_keyed *sort_entries(const ts_world *world)
{
    size_t count = count_entries(world);
    ts_keyed *list = ts_buffer_reserve(&world->ranks->scratch, 2 * count * sizeof *list);
    if (!list) {
        world->cluster->abandon(world->cluster, "out of memory");
        return NULL;
    }
    for (size_t i = 0; i < count; i++)
        list[i] = (ts_keyed){entry_at(world, i)->tile, entry_at(world, i)};
    return ts_sort_keyed(list, count);
}

/* Leaves the first ids in the parcels of the ranks that hold those tiles. */
static void add_entries(const ts_world *world, const ts_keyed *sorted, double *sums)
{
    ts_clear_parcels(world);
    for (size_t i = 0, count = sorted ? count_entries(world) : 0; i < count; i++) {
        const entry *it = sorted[i].item;
        first_id dealt = {it->tile, ts_first_id_after(world, sums)};
        if (ts_news_in(world, it->report).newborns > 0)
            ts_parcel_put(world->cluster, &world->ranks->peers[it->rank].parcel, &dealt,
                          sizeof dealt);
        ts_add_report(world, it->report, sums);
    }
}

/* Waits for the running sums of the bands before this rank's. */
static void await_turn(ts_cluster *cluster, double *sums)
{
    if (cluster->rank > 0)
        cluster->take(cluster, cluster->rank - 1, sums,
                      ts_cluster_await(cluster, cluster->rank - 1));
}

/* Passes them on, and waits for the final ones. */
static void end_turn(ts_cluster *cluster, double *sums, size_t size)
{
    int last = cluster->size - 1;
    if (cluster->rank == last) {
        ts_cluster_broadcast(cluster, sums, size);
    } else {
        ts_cluster_send(cluster, cluster->rank + 1, sums, size);
        cluster->take(cluster, last, sums, ts_cluster_await(cluster, last));
    }
}

static void audit_in_turn(const ts_world *world, double *sums)
{
    const ts_keyed *sorted = sort_entries(world);
    await_turn(world->cluster, sums);
    add_entries(world, sorted, sums);
    end_turn(world->cluster, sums, report_size(world));
}

/* ---- The census ---- */

void ts_take_census(ts_world *world, double *sums)
{
    const ts_model *model = world->model;
    bool for_all =
        world->plan.layout.nearest > 0 || (model->tally_count > 0 && !model->ignores_tile_tallies);
    hand_in(world, for_all);
    if (for_all) {
        add_entries(world, sort_entries(world), sums);
        const ts_parcel *own = &world->ranks->peers[world->cluster->rank].parcel;
        read_first_ids(world, 0, own->bytes.data, own->size);
    } else {
        audit_in_turn(world, sums);
        if (ts_news_in(world, sums).newborns > 0)
            ts_swap_parcels(world, false, read_first_ids);
    }
}

/* ---- One number of each tile ---- */

typedef struct term {
    uint64_t tile;
    double value;
} term;

/* The first tile that a rank audits. */
static size_t band_start(const ts_world *world, int rank)
{
    size_t ranks = (size_t)world->cluster->size;
    return ((size_t)rank * (size_t)world->tile_count + ranks - 1) / ranks;
}

static void read_terms(ts_world *world, int from, const char *bytes, size_t size)
{
    (void)from;
    const term *terms = (const term *)bytes;
    double *band = world->ranks->band.data;
    size_t first = band_start(world, world->cluster->rank);
    for (size_t i = 0; i < size / sizeof *terms; i++)
        band[terms[i].tile - first] = terms[i].value;
}

double ts_sum_over_ranks(ts_world *world, ts_tile_term *term_of, int which)
{
    ts_cluster *cluster = world->cluster;
    size_t count = band_start(world, cluster->rank + 1) - band_start(world, cluster->rank);
    double *band = ts_buffer_reserve(&world->ranks->band, count * sizeof *band);
    if (!band) {
        cluster->abandon(cluster, "out of memory");
        return 0;
    }
    ts_clear_parcels(world);
    for (uint32_t i = 0; i < world->own.count; i++) {
        uint32_t tile = world->own.at[i];
        ts_parcel_put(cluster, &world->ranks->peers[auditor_of(world, tile)].parcel,
                      &(term){tile, term_of(world, which, tile)}, sizeof(term));
    }
    ts_swap_parcels(world, false, read_terms);

    double sum = 0;
    await_turn(cluster, &sum);
    for (size_t i = 0; i < count; i++)
        sum += band[i];
    end_turn(cluster, &sum, sizeof sum);
    return sum;
}
