/*
 * The processes, or ranks, that a launcher such as mpirun has started together.
 *
 * All that the program needs of MPI is ordered delivery of bytes between two ranks. That lives in a
 * module, tileswarm-mpi.so, which is loaded only under a launcher: the program itself does not link
 * to MPI. One thread at a time may use a cluster. If a rank or the network fails, all ranks end.
 */
#ifndef TS_RUNTIME_CLUSTER_H
#define TS_RUNTIME_CLUSTER_H

#include "runtime/memory.h"

#include <stdatomic.h>
#include <tileswarm/base.h>

enum {
    TS_ANY_RANK = -1
};

typedef struct ts_cluster {
    int rank, size; /* rank 0 leads; the others follow its directives */

    /* Starts to send. The bytes must stay unchanged until `flush`, which waits for all sends. */
    void (*send)(struct ts_cluster *cluster, int to, const void *data, size_t size);
    void (*flush)(struct ts_cluster *cluster);

    /* Whether a message from that rank, or TS_ANY_RANK, has come. If so sets its rank and size. */
    bool (*probe)(struct ts_cluster *cluster, int *from, size_t *size);

    /* Takes the message just probed. */
    void (*take)(struct ts_cluster *cluster, int from, void *data, size_t size);

    /* For a failure after which the ranks could not stay in step. Does not return. */
    void (*abandon)(struct ts_cluster *cluster, const char *reason);

    /* Every rank must call this last. */
    void (*leave)(struct ts_cluster *cluster);

    /* Rank 0 interrupts all the others, past any messages that wait. They count what has come, and
     * may do so from any thread at any time. */
    void (*interrupt)(struct ts_cluster *cluster);
    int (*take_interrupts)(struct ts_cluster *cluster);

    /* On rank 0. If the flag is set while it waits for a message, it interrupts, once. */
    const atomic_bool *cancel;
    uint64_t interrupts; /* so far */
} ts_cluster;

/* What the module defines. The version keeps a program from using another build's module. */
TS_API ts_cluster *ts_mpi_join(const char *version, ts_error *error);

/* Sets `*cluster` to NULL unless a launcher has started several ranks, and TILESWARM_MPI is not 0.
 * Fails if it has, and this build cannot join them. Call it before any thread starts. */
bool ts_cluster_join(ts_cluster **cluster, ts_error *error);

/* Between two probes, in a wait that began then by ts_clock_seconds. */
void ts_cluster_pause(ts_cluster *cluster, double start);

/* Waits for the next message from a rank, asleep if it takes long, and returns its size. */
size_t ts_cluster_await(ts_cluster *cluster, int from);

/* The same, and takes it into `buffer`. */
size_t ts_cluster_receive(ts_cluster *cluster, int from, ts_buffer *buffer);

/* Sends to one rank, and waits until the bytes may be changed. */
void ts_cluster_send(ts_cluster *cluster, int to, const void *data, size_t size);

/* Sends the same bytes to all other ranks, and waits until they may be changed. */
void ts_cluster_broadcast(ts_cluster *cluster, const void *data, size_t size);

/* On every rank at once: true if `sound` is true on all. Otherwise each gets the error of the
 * lowest rank that failed. A NULL cluster is a single rank. */
bool ts_cluster_agree(ts_cluster *cluster, bool sound, ts_error *error);

/* The first word of each directive from rank 0 says who should read the rest. */
typedef enum ts_directive_subject {
    TS_DIRECT_QUIT,
    TS_DIRECT_WORLD,
    TS_DIRECT_STUDY
} ts_directive_subject;

/* A message being composed. All ranks run the same build on the same kind of CPU. */
typedef struct ts_parcel {
    ts_buffer bytes;
    size_t size;
} ts_parcel;

/* Appends, and pads so that whatever follows is aligned for doubles. */
void ts_parcel_put(ts_cluster *cluster, ts_parcel *parcel, const void *data, size_t size);

/* Returns the next `size` bytes of a message, and moves `*cursor` past them and their padding. */
const void *ts_parcel_next(const char **cursor, size_t size);

#endif
