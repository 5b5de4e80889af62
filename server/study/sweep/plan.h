/*
 * The shape of a sweep, which follows from its manifest alone. That adds to
 * study/folder/manifest.h:
 *
 *   vary     the axes, as in study/axis.h
 *   cases    how many of the first axes change together, as the columns of a table; if over 1
 *   runs     replicates of each cell
 *   seeds    an entry like an axis, with the seed of each replicate; if the user listed them
 *   paired   true, if all cells have the same seeds and they were not listed
 *   samples  intervals in a time series; 0 for none
 *   shard    [I, N], only in a shard's folder
 *
 * Runs are numbered cell by cell, with the last axis changing fastest. Each cell's replicates fall
 * into blocks, which are dealt to the shards one each. Statistics are taken a block at a time and
 * then joined, with or without shards, and that is why a merge gives the same bits.
 */
#ifndef TS_STUDY_SWEEP_PLAN_H
#define TS_STUDY_SWEEP_PLAN_H

#include "study/axis.h"
#include "study/folder/manifest.h"
#include "study/runs/job.h"

enum {
    TS_MAX_SAMPLES = 10000,
    TS_MAX_SHARDS = 100000,
};

/* It points into `manifest`, and holds no reference to it. */
typedef struct ts_sweep_plan {
    json_t *manifest;
    ts_axis axes[TS_MAX_AXES];
    const char *metrics[TS_MAX_STUDIED];
    int axis_count, metric_count;
    int leading_metrics; /* those that stand before `replicate` in runs.csv */
    int case_axes;
    ts_axis seeds; /* with a count of 0 unless they are listed */
    bool paired;
    int intervals;
    int shard, shard_count; /* from 1; both 0 in a whole sweep */
    uint64_t cells, replicates;
    uint64_t block_runs; /* but fewer in a cell's last block */
    uint64_t cell_blocks;
} ts_sweep_plan;

bool ts_sweep_plan_read(json_t *manifest, ts_sweep_plan *plan, ts_error *error);

/* Whether an axis changes along with the one before it. */
static inline bool ts_sweep_plan_follows(const ts_sweep_plan *plan, int axis)
{
    return axis > 0 && axis < plan->case_axes;
}

/* The axis with that key, or -1. */
int ts_sweep_plan_axis(const ts_sweep_plan *plan, const char *key);

/* The cell's index on each axis. */
void ts_sweep_plan_locate(const ts_sweep_plan *plan, uint64_t cell, uint64_t indices[TS_MAX_AXES]);

uint64_t ts_sweep_plan_block_of(const ts_sweep_plan *plan, uint64_t run);

/* From 1. The block is that shard's number `block / shard_count`, from 0. */
int ts_sweep_plan_shard_of(uint64_t block, int shard_count);

/* The first run from `run` on that falls to this plan's shard. */
uint64_t ts_sweep_plan_next_run(const ts_sweep_plan *plan, uint64_t run);

/* How many runs do. */
uint64_t ts_sweep_plan_run_count(const ts_sweep_plan *plan);

#endif
