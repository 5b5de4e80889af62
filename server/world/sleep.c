#include "world/sleep.h"

#include "world/reports.h"

#include <stdlib.h>
#include <string.h>

/* A worker starts its tiles in order, and each finishes a few rows behind. In narrow strips those
 * rows stay in the cache. */
enum {
    STRIP = 32, /* tiles, as the bits of a word */
    AHEAD = 2
};

static int count_strips(const ts_world *world)
{
    return (world->plan.grid.arity + STRIP - 1) / STRIP;
}

static size_t count_words(const ts_world *world)
{
    return (size_t)count_strips(world) * (size_t)world->plan.grid.arity;
}

bool ts_sleep_create(ts_world *world)
{
    ts_sleep *sleep = world->sleep;
    size_t tiles = (size_t)world->tile_count;
    sleep->occupied = calloc(tiles, sizeof *sleep->occupied);
    sleep->company = calloc(5 * tiles + count_words(world), sizeof(uint32_t));
    if (!sleep->occupied || !sleep->company)
        return false;
    sleep->soon = sleep->company + tiles;
    sleep->awake.at = sleep->soon + tiles;
    sleep->start_some.at = sleep->awake.at + tiles;
    sleep->start_all.at = sleep->start_some.at + tiles;
    sleep->awake_bits = sleep->start_all.at + tiles;
    ts_sleep_reset(world);
    return true;
}

void ts_sleep_free(ts_world *world)
{
    free(world->sleep->occupied);
    free(world->sleep->company);
}

/* ---- Lists ---- */

static void flip_bit(const ts_world *world, ts_tile_at at)
{
    world->sleep->awake_bits[at.column / STRIP * world->plan.grid.arity + at.row] ^=
        1U << at.column % STRIP;
    world->sleep->stale = true;
}

static void list_word(const ts_world *world, int strip, int row, ts_tile_list *list)
{
    int arity = world->plan.grid.arity;
    for (uint32_t bits = world->sleep->awake_bits[strip * arity + row]; bits; bits &= bits - 1)
        list->at[list->count++] = (uint32_t)(row * arity + strip * STRIP + __builtin_ctz(bits));
}

static void list_by_strips(const ts_world *world, ts_tile_list *list)
{
    list->count = 0;
    for (int strip = 0; strip < count_strips(world); strip++)
        for (int row = 0; row < world->plan.grid.arity; row++)
            list_word(world, strip, row, list);
}

void ts_sleep_list(ts_world *world)
{
    ts_sleep *sleep = world->sleep;
    if (!sleep->stale)
        return;
    sleep->stale = false;
    sleep->awake.count = 0;
    for (int row = 0; row < world->plan.grid.arity; row++)
        for (int strip = 0; strip < count_strips(world); strip++)
            list_word(world, strip, row, &sleep->awake);

    ts_tile_list *order = &sleep->start_some;
    list_by_strips(world, order);
    for (uint32_t i = 0; i < order->count; i++)
        sleep->soon[order->at[i]] = order->at[i + AHEAD < order->count ? i + AHEAD : i];
}

/* ---- Company ---- */

static void keep_company(ts_world *world, uint32_t centre, bool joins)
{
    const ts_grid *grid = &world->plan.grid;
    ts_sleep *sleep = world->sleep;
    ts_neighbourhood around = ts_grid_around(grid, ts_grid_at(grid, centre), sleep->reach);
    for (int row = 0; row < around.rows; row++) {
        for (int column = 0; column < around.columns; column++) {
            ts_tile_at at = ts_grid_neighbour(grid, &around, column, row);
            uint32_t tile = ts_grid_index(grid, at);
            if (ts_holds_tile(world, (int)tile) &&
                (joins ? sleep->company[tile]++ : --sleep->company[tile]) == 0)
                flip_bit(world, at);
        }
    }
}

void ts_sleep_set_occupied(ts_world *world, uint32_t tile, bool occupied)
{
    if (world->sleep->occupied[tile] != occupied) {
        world->sleep->occupied[tile] = occupied;
        keep_company(world, tile, occupied);
    }
}

/* By its bits, since a tally of -0 is not the +0 of a tile that sleeps. */
static bool is_blank(const double *report, size_t width)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < width && bits == 0; i++)
        memcpy(&bits, &report[i], sizeof bits);
    return bits == 0;
}

void ts_sleep_read_reports(ts_world *world, ts_tile_list reported)
{
    ts_reports *reports = world->reports;
    for (uint32_t i = 0; i < reported.count; i++) {
        uint32_t tile = reported.at[i];
        bool occupied = !is_blank(ts_report_of(world, tile), reports->width);
        if (occupied == world->sleep->occupied[tile])
            continue;
        ts_sleep_set_occupied(world, tile, occupied);
        memset(reports->next + tile * reports->width, 0, reports->width * sizeof(double));
    }
    ts_sleep_list(world);
}

void ts_sleep_reset(ts_world *world)
{
    ts_sleep *sleep = world->sleep;
    size_t bits_size = count_words(world) * sizeof *sleep->awake_bits;
    memset(sleep->awake_bits, 0, bits_size);
    for (uint32_t i = 0; i < world->own.count; i++) {
        sleep->company[world->own.at[i]] = 0;
        flip_bit(world, world->tiles[world->own.at[i]].at);
    }
    list_by_strips(world, &sleep->start_all);

    memset(sleep->awake_bits, 0, bits_size);
    memset(sleep->occupied, 0, (size_t)world->tile_count * sizeof *sleep->occupied);
    sleep->reach = world->plan.grid.reach;
    sleep->stale = true;
    ts_sleep_read_reports(world, world->own);
}
