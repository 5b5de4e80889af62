/* Runs of like cells, joined by union-find: the cost follows the outlines, not the area. */
#include "space/regions.h"

#include "runtime/error.h"
#include <stdlib.h>

enum {
    MOST_RUNS = 1 << 22
};

/* Lists the runs if there is room for them, and returns how many there are. */
static size_t list_runs(const ts_map *map, bool walls, ts_regions *regions)
{
    uint32_t count = 0;
    for (int row = 0; row < map->height; row++) {
        for (int from = 0; (from = ts_map_next(map, from, row, walls)) < map->width; count++) {
            int to = ts_map_next(map, from, row, !walls);
            if (regions->runs)
                regions->runs[count] = (ts_run){(uint16_t)row, (uint16_t)from, (uint16_t)to, count};
            from = to;
        }
        if (regions->row_start)
            regions->row_start[row + 1] = count;
    }
    return count;
}

/* Until the runs are numbered, `region` is an earlier run of the same region, or the run itself. */
static uint32_t root_of(ts_run *runs, uint32_t run)
{
    while (runs[run].region != run)
        run = runs[run].region = runs[runs[run].region].region;
    return run;
}

static void join_to_row_above(ts_regions *regions, int row, int slack)
{
    ts_run *runs = regions->runs;
    uint32_t above = regions->row_start[row - 1];
    uint32_t below = regions->row_start[row];
    while (above < regions->row_start[row] && below < regions->row_start[row + 1]) {
        if (runs[above].from < runs[below].to + slack &&
            runs[below].from < runs[above].to + slack) {
            uint32_t a = root_of(runs, above);
            uint32_t b = root_of(runs, below);
            runs[a > b ? a : b].region = a > b ? b : a;
        }
        if (runs[above].to < runs[below].to)
            above++;
        else
            below++;
    }
}

static void measure(ts_regions *regions)
{
    for (const ts_run *run = regions->runs; run < regions->runs + regions->run_count; run++) {
        ts_region *region = &regions->at[run->region];
        if (region->cells == 0)
            *region = (ts_region){.left = run->from, .top = run->row};
        region->cells += (uint32_t)(run->to - run->from);
        region->left = run->from < region->left ? run->from : region->left;
        region->right = run->to > region->right ? run->to : region->right;
        region->bottom = (uint16_t)(run->row + 1);
    }
}

bool ts_regions_find(const ts_map *map, bool walls, ts_regions *regions, ts_error *error)
{
    *regions = (ts_regions){0};
    size_t count = list_runs(map, walls, regions);
    if (count > MOST_RUNS)
        return ts_fail(error, TS_BAD_INPUT,
                       "the map is as intricate as noise: its rows have over %d stretches of wall",
                       MOST_RUNS);
    ts_run *runs = regions->runs = calloc(count + 1, sizeof *runs);
    regions->row_start = calloc((size_t)map->height + 1, sizeof *regions->row_start);
    if (runs && regions->row_start) {
        regions->run_count = list_runs(map, walls, regions);
        for (int row = 1; row < map->height; row++)
            join_to_row_above(regions, row, walls);
        for (uint32_t i = 0; i < count; i++)
            runs[i].region =
                runs[i].region == i ? (uint32_t)regions->count++ : runs[runs[i].region].region;
        regions->at = calloc(regions->count + 1, sizeof *regions->at);
    }
    if (!regions->at) {
        ts_regions_free(regions);
        ts_out_of_memory(error);
        return false;
    }
    measure(regions);
    return true;
}

void ts_regions_free(ts_regions *regions)
{
    free(regions->runs);
    free(regions->row_start);
    free(regions->at);
    *regions = (ts_regions){0};
}

ts_region *ts_region_at(const ts_regions *regions, int column, int row)
{
    uint32_t low = regions->row_start[row];
    uint32_t high = regions->row_start[row + 1];
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        const ts_run *run = &regions->runs[middle];
        if (column < run->from)
            high = middle;
        else if (column >= run->to)
            low = middle + 1;
        else
            return &regions->at[run->region];
    }
    return NULL;
}

ts_region *ts_region_largest(const ts_regions *regions)
{
    ts_region *largest = NULL;
    for (size_t i = 0; i < regions->count; i++)
        if (!largest || regions->at[i].cells > largest->cells)
            largest = &regions->at[i];
    return largest;
}

bool ts_region_at_edge(const ts_region *region, const ts_map *map)
{
    return region->left == 0 || region->top == 0 || region->right == map->width ||
           region->bottom == map->height;
}

void ts_regions_fill(const ts_regions *regions, bool chosen, ts_map *map, bool wall)
{
    for (size_t i = 0; i < regions->run_count; i++) {
        ts_run run = regions->runs[i];
        if (regions->at[run.region].chosen == chosen)
            ts_map_fill(map, (ts_cell_box){run.from, run.row, run.to - run.from, 1}, wall);
    }
}
