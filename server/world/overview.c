#include "world/overview.h"

#include "world/ranks/division.h"
#include "world/ranks/rank_sync.h"
#include "world/ranks/ranks.h"
#include "world/sleep.h"

#include <stdlib.h>

typedef enum topic {
    AGENTS,
    DEATHS,
    TILES
} topic;

typedef struct question {
    topic topic;
    ts_squares squares;
    ts_search search;
} question;

static void ask(const ts_world *world, question it)
{
    ts_sync_bytes(world, TS_OVERVIEW, 0, &it, sizeof it);
}

static int count_ranks(const ts_world *world)
{
    return world->cluster ? world->cluster->size : 1;
}

/* ---- This rank's part ---- */

static int square_at(double coordinate, double side, int count)
{
    return (int)ts_lesser(ts_greater(coordinate / side, 0), count - 1);
}

static bool holds(const ts_edges *edges, float x, float y)
{
    return x >= (float)edges->left && x <= (float)edges->right && y >= (float)edges->top &&
           y <= (float)edges->bottom;
}

/* The agents of the awake tile with that index, or none if it lies beyond the edges. */
static ts_store store_within(const ts_world *world, uint32_t index, const ts_edges *edges)
{
    const ts_tile *tile = &world->tiles[world->sleep->awake.at[index]];
    const ts_layout *layout = &world->plan.layout;
    bool touches = tile->at.column >= square_at(edges->left, layout->tile, layout->arity) &&
                   tile->at.column <= square_at(edges->right, layout->tile, layout->arity) &&
                   tile->at.row >= square_at(edges->top, layout->tile, layout->arity) &&
                   tile->at.row <= square_at(edges->bottom, layout->tile, layout->arity);
    return touches ? tile->store : (ts_store){0};
}

static size_t square_of(const ts_squares *squares, int plane, double x, double y)
{
    int row = square_at(y - squares->edges.top, squares->side, squares->rows);
    return (size_t)(plane * squares->rows + row) * (size_t)squares->columns +
           (size_t)square_at(x - squares->edges.left, squares->side, squares->columns);
}

static void count_own_agents(const ts_world *world, const ts_squares *squares, uint32_t *counts)
{
    for (uint32_t index = 0; index < world->sleep->awake.count; index++) {
        ts_store store = store_within(world, index, &squares->edges);
        for (uint32_t i = 0; i < store.count; i++) {
            float x = (float)ts_store_column(&store, TS_X)[i];
            float y = (float)ts_store_column(&store, TS_Y)[i];
            if (holds(&squares->edges, x, y))
                counts[square_of(squares, ts_store_kinds(&store)[i], x, y)]++;
        }
    }
}

static ts_found search_own_tiles(const ts_world *world, const ts_search *search, uint32_t *tiles)
{
    ts_found found = {0};
    for (uint32_t index = 0; index < world->sleep->awake.count && found.agents <= search->most;
         index++) {
        ts_store store = store_within(world, index, &search->edges);
        size_t before = found.agents;
        for (uint32_t i = 0; i < store.count; i++)
            found.agents += ts_among(search->kinds, ts_store_kinds(&store)[i]) &&
                            holds(&search->edges, (float)ts_store_column(&store, TS_X)[i],
                                  (float)ts_store_column(&store, TS_Y)[i]);
        if (found.agents > before)
            tiles[found.tiles++] = world->sleep->awake.at[index];
    }
    return found;
}

/* ---- Replies ---- */

/* Counts travel as a list of the squares that have any. */
typedef struct filled_square {
    uint32_t square, count;
} filled_square;

static void pack_counts(const ts_world *world, const question *it, ts_parcel *parcel)
{
    ts_places deaths = it->topic == DEATHS ? ts_world_deaths(world) : (ts_places){0};
    if (it->topic == DEATHS && deaths.count == 0)
        return;
    int planes = it->topic == AGENTS ? world->model->kind_count : 1;
    uint32_t size = (uint32_t)(planes * it->squares.rows * it->squares.columns);
    uint32_t *counts = calloc(size, sizeof *counts);
    if (!counts) {
        world->cluster->abandon(world->cluster, "out of memory");
        return;
    }
    if (it->topic == AGENTS)
        count_own_agents(world, &it->squares, counts);
    for (size_t i = 0; i < deaths.count; i++)
        counts[square_of(&it->squares, 0, deaths.at[i].x, deaths.at[i].y)]++;
    for (uint32_t square = 0; square < size; square++)
        if (counts[square] > 0)
            ts_parcel_put(world->cluster, parcel, &(filled_square){square, counts[square]},
                          sizeof(filled_square));
    free(counts);
}

/* The tiles, and last the number of agents. */
static void pack_tiles(const ts_world *world, const ts_search *search, ts_parcel *parcel)
{
    uint32_t *words =
        ts_buffer_reserve(&parcel->bytes, ((size_t)world->sleep->awake.count + 1) * sizeof *words);
    if (!words) {
        world->cluster->abandon(world->cluster, "out of memory");
        return;
    }
    ts_found found = search_own_tiles(world, search, words);
    words[found.tiles] = (uint32_t)found.agents;
    parcel->size = (found.tiles + 1) * sizeof *words;
}

void ts_reply_overview(const ts_world *world, const void *asked)
{
    const question *it = asked;
    ts_parcel *parcel = &world->ranks->peers[0].parcel;
    parcel->size = 0;
    if (it->topic == TILES)
        pack_tiles(world, &it->search, parcel);
    else
        pack_counts(world, it, parcel);
    ts_cluster_send(world->cluster, 0, parcel->bytes.data, parcel->size);
}

static size_t receive_counts(const ts_world *world, int rank, const filled_square **filled)
{
    size_t size = ts_cluster_receive(world->cluster, rank, &world->ranks->scratch);
    *filled = world->ranks->scratch.data;
    return size / sizeof **filled;
}

/* ---- Questions ---- */

void ts_world_count_agents(const ts_world *world, ts_squares squares, uint32_t *counts)
{
    ask(world, (question){AGENTS, .squares = squares});
    count_own_agents(world, &squares, counts);
    for (int rank = 1; rank < count_ranks(world); rank++) {
        const filled_square *filled = NULL;
        for (size_t left = receive_counts(world, rank, &filled); left > 0; left--, filled++)
            counts[filled->square] += filled->count;
    }
}

void ts_world_count_deaths(const ts_world *world, ts_squares squares, float *counts)
{
    ask(world, (question){DEATHS, .squares = squares});
    ts_places deaths = ts_world_deaths(world);
    for (size_t i = 0; i < deaths.count; i++)
        counts[square_of(&squares, 0, deaths.at[i].x, deaths.at[i].y)]++;
    for (int rank = 1; rank < count_ranks(world); rank++) {
        const filled_square *filled = NULL;
        for (size_t left = receive_counts(world, rank, &filled); left > 0; left--, filled++)
            counts[filled->square] += (float)filled->count;
    }
}

ts_found ts_world_search(const ts_world *world, ts_search search, uint32_t *tiles)
{
    ask(world, (question){TILES, .search = search});
    ts_found found = search_own_tiles(world, &search, tiles);
    for (int rank = 1; rank < count_ranks(world); rank++) {
        size_t size = ts_cluster_await(world->cluster, rank);
        world->cluster->take(world->cluster, rank, tiles + found.tiles, size);
        found.tiles += size / sizeof *tiles - 1;
        found.agents += tiles[found.tiles];
    }
    if (world->cluster)
        ts_sort_tiles(tiles, found.tiles);
    return found;
}
