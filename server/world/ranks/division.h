/*
 * Which rank holds which tiles.
 *
 * The tiles lie along Hilbert's curve, and each rank holds one stretch of it. So a part is compact
 * however many ranks there are, and the whole division is one number for each rank.
 */
#ifndef TS_WORLD_RANKS_DIVISION_H
#define TS_WORLD_RANKS_DIVISION_H

#include "world/state.h"

/* Gives each rank as many tiles as any other. Without a cluster this process gets them all. False
 * if there is no memory. */
bool ts_divide_tiles(ts_world *world);

/* Brings `world->own` and the tiles' `held` in line with the cuts. */
void ts_take_own_tiles(ts_world *world);

int ts_rank_holding(const ts_world *world, int tile);

/* A rank's tiles in reading order. The list lasts until the next call. */
ts_tile_list ts_tiles_of(const ts_world *world, int rank);

/* Puts their numbers in reading order. */
void ts_sort_tiles(uint32_t *tiles, size_t count);

/* The tile at a place on the curve, or -1 where the curve runs between tiles or outside them. */
int ts_tile_on_curve(const ts_world *world, uint32_t place);

#endif
