/*
 * What the checkpoint's writer and reader share.
 *
 * The blocks are a JSON header, the attachment, the blackboard if the header gives its size, and
 * then the agents in batches. A batch is a series of planes, each with one byte of every agent: 4
 * planes for the id, 1 for the kind, 1 for the action and 8 for each column, low byte first. Like
 * bytes then lie together, and compress.
 */
#ifndef TS_IO_SAVED_CHECKPOINT_FORMAT_H
#define TS_IO_SAVED_CHECKPOINT_FORMAT_H

#include "io/saved/blocks.h"
#include "io/saved/checkpoint.h"

enum {
    TS_BATCH_AGENTS = 4096, /* in each batch but the last */
    TS_ID_PLANES = 4,
    TS_LABEL_PLANES = TS_ID_PLANES + 2,
};

static const ts_block_format ts_checkpoint_format = {"checkpoint", "\x89TSCKPT\n",
                                                     TS_CHECKPOINT_VERSION};

/* One agent's bytes in a batch, in order. */
typedef struct ts_planes {
    uint8_t *batch;
    size_t next;   /* starts as the agent's place in the batch */
    size_t stride; /* the number of agents in the batch */
} ts_planes;

static inline void ts_planes_put(ts_planes *planes, uint64_t word, size_t count)
{
    for (size_t i = 0; i < count; i++, word >>= 8, planes->next += planes->stride)
        planes->batch[planes->next] = (uint8_t)word;
}

static inline uint64_t ts_planes_take(ts_planes *planes, size_t count)
{
    uint64_t word = 0;
    for (size_t i = 0; i < count; i++, planes->next += planes->stride)
        word |= (uint64_t)planes->batch[planes->next] << (8 * i);
    return word;
}

/* Where the agent with that place has a column's bytes. Planes lie a page apart, so going through
 * all of one agent's at once would overflow a set of the cache: go column by column. */
static inline ts_planes ts_planes_of_column(ts_planes batch, int column, size_t place)
{
    batch.next = place + (TS_LABEL_PLANES + sizeof(double) * (size_t)column) * batch.stride;
    return batch;
}

static inline size_t ts_batch_agents(size_t left)
{
    return left < TS_BATCH_AGENTS ? left : TS_BATCH_AGENTS;
}

static inline size_t ts_batch_bytes(size_t agents, int columns)
{
    return agents * (TS_LABEL_PLANES + sizeof(double) * (size_t)columns);
}

/* A double is stored as its IEEE 754 bits, so that NaN and -0 come back as they were. */
typedef union ts_bits {
    double number;
    uint64_t word;
} ts_bits;

#endif
