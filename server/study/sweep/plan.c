#include "study/sweep/plan.h"

#include "study/legacy/released_columns.h"

#include <string.h>

/* About how many blocks a sweep of few cells has: enough to share out evenly among hundreds of
 * shards, and few enough that their statistics are small. Part of the stored format. */
enum {
    BLOCKS = 4096,
};

#define MAX_RUNS 1e12

static uint64_t divide_up(uint64_t dividend, uint64_t divisor)
{
    return (dividend + divisor - 1) / divisor;
}

static bool read_lists(const json_t *axes, const json_t *metrics, ts_sweep_plan *plan)
{
    if (json_array_size(axes) > TS_MAX_AXES || json_array_size(metrics) > TS_MAX_STUDIED)
        return false;
    plan->axis_count = (int)json_array_size(axes);
    plan->metric_count = (int)json_array_size(metrics);
    for (int i = 0; i < plan->axis_count; i++)
        if (!ts_axis_view(json_array_get(axes, (size_t)i), &plan->axes[i]) ||
            (i < plan->case_axes &&
             (!plan->axes[i].values || plan->axes[i].count != plan->axes[0].count)))
            return false;
    for (int i = 0; i < plan->metric_count; i++)
        if (json_unpack(json_array_get(metrics, (size_t)i), "{ss}", "name", &plan->metrics[i]) != 0)
            return false;
    return true;
}

static bool read_keys(json_t *manifest, ts_sweep_plan *plan)
{
    const char *study = NULL;
    json_t *axes = NULL;
    json_t *metrics = NULL;
    json_t *seeds = NULL;
    int runs = 0;
    int paired = 0;
    *plan = (ts_sweep_plan){.manifest = manifest};
    if (json_unpack(manifest, "{ss so so si si s?[ii] s?i s?o s?b}", "study", &study, "vary", &axes,
                    "metrics", &metrics, "runs", &runs, "samples", &plan->intervals, "shard",
                    &plan->shard, &plan->shard_count, "cases", &plan->case_axes, "seeds", &seeds,
                    "paired", &paired) != 0)
        return false;
    plan->replicates = (uint64_t)runs;
    plan->paired = paired;
    if (seeds && (!ts_axis_view(seeds, &plan->seeds) || plan->seeds.count != plan->replicates))
        return false;
    bool whole = plan->shard == 0 && plan->shard_count == 0;
    return strcmp(study, "sweep") == 0 && runs >= 1 && plan->intervals >= 0 &&
           plan->intervals <= TS_MAX_SAMPLES && plan->shard_count <= TS_MAX_SHARDS &&
           (whole || (plan->shard >= 1 && plan->shard <= plan->shard_count)) &&
           read_lists(axes, metrics, plan);
}

bool ts_sweep_plan_read(json_t *manifest, ts_sweep_plan *plan, ts_error *error)
{
    if (!read_keys(manifest, plan))
        return ts_fail(error, TS_BAD_INPUT, "this is not the manifest of a sweep");
    plan->leading_metrics = ts_leading_metric_count(plan);
    double cells = 1;
    for (int i = 0; i < plan->axis_count; i++)
        cells *= ts_sweep_plan_follows(plan, i) ? 1 : (double)plan->axes[i].count;
    if (cells * (double)plan->replicates > MAX_RUNS)
        return ts_fail(error, TS_BAD_INPUT, "that makes %.3g runs; a sweep may have at most %.3g",
                       cells * (double)plan->replicates, MAX_RUNS);
    plan->cells = (uint64_t)cells;
    plan->block_runs = divide_up(plan->replicates, divide_up(BLOCKS, plan->cells));
    plan->cell_blocks = divide_up(plan->replicates, plan->block_runs);
    return true;
}

int ts_sweep_plan_axis(const ts_sweep_plan *plan, const char *key)
{
    for (int i = 0; i < plan->axis_count; i++)
        if (strcmp(plan->axes[i].key, key) == 0)
            return i;
    return -1;
}

void ts_sweep_plan_locate(const ts_sweep_plan *plan, uint64_t cell, uint64_t indices[TS_MAX_AXES])
{
    for (int i = plan->axis_count - 1; i >= 0; i--) {
        indices[i] = cell % plan->axes[i].count;
        if (!ts_sweep_plan_follows(plan, i))
            cell /= plan->axes[i].count;
    }
}

uint64_t ts_sweep_plan_block_of(const ts_sweep_plan *plan, uint64_t run)
{
    return run / plan->replicates * plan->cell_blocks + run % plan->replicates / plan->block_runs;
}

static uint64_t block_start(const ts_sweep_plan *plan, uint64_t block)
{
    return block / plan->cell_blocks * plan->replicates +
           block % plan->cell_blocks * plan->block_runs;
}

/* Each deal of a block to every shard starts at another one. In strict turns, a shard might get all
 * the slow values of an axis. Part of the stored format. */
static uint64_t first_dealt(uint64_t deal, uint64_t shards)
{
    return (deal * UINT64_C(0x9E3779B97F4A7C15) >> 32) * shards >> 32;
}

int ts_sweep_plan_shard_of(uint64_t block, int shard_count)
{
    uint64_t shards = (uint64_t)shard_count;
    return (int)((block + first_dealt(block / shards, shards)) % shards) + 1;
}

/* The block that a deal gives this plan's shard. In the last deal it may lie past the end. */
static uint64_t block_dealt(const ts_sweep_plan *plan, uint64_t deal)
{
    uint64_t shards = (uint64_t)plan->shard_count;
    uint64_t seat = (uint64_t)plan->shard - 1;
    return deal * shards + (seat + shards - first_dealt(deal, shards)) % shards;
}

uint64_t ts_sweep_plan_next_run(const ts_sweep_plan *plan, uint64_t run)
{
    if (plan->shard == 0)
        return run;
    uint64_t block = ts_sweep_plan_block_of(plan, run);
    uint64_t deal = block / (uint64_t)plan->shard_count;
    uint64_t own = block_dealt(plan, deal);
    if (own == block)
        return run;
    return block_start(plan, own > block ? own : block_dealt(plan, deal + 1));
}

uint64_t ts_sweep_plan_run_count(const ts_sweep_plan *plan)
{
    if (plan->shard == 0)
        return plan->cells * plan->replicates;
    uint64_t blocks = plan->cells * plan->cell_blocks;
    /* Where blocks are whole cells there may be billions, but all of one size. */
    uint64_t deal = plan->cell_blocks == 1 ? blocks / (uint64_t)plan->shard_count : 0;
    uint64_t runs = deal * plan->replicates;
    for (; block_dealt(plan, deal) < blocks; deal++) {
        uint64_t block = block_dealt(plan, deal);
        runs += block_start(plan, block + 1) - block_start(plan, block);
    }
    return runs;
}
