/* tileswarm-mpi.so: a ts_cluster on MPI. An MPI call that fails ends every rank, by MPI's default.
 */
#include "runtime/cluster.h"

#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TAG = 1,
    INTERRUPT_TAG
};

/* MPI may be called by one thread at a time, and interrupts are taken by a second. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct mpi_cluster {
    ts_cluster cluster;
    int sending, most_sending;
    MPI_Request requests[];
} mpi_cluster;

static void abandon(ts_cluster *cluster, const char *reason)
{
    fprintf(stderr, "tileswarm: rank %d: %s\n", cluster->rank, reason);
    MPI_Abort(MPI_COMM_WORLD, TS_FAILED);
}

static void flush(ts_cluster *cluster)
{
    mpi_cluster *self = (mpi_cluster *)cluster;
    pthread_mutex_lock(&lock);
    MPI_Waitall(self->sending, self->requests, MPI_STATUSES_IGNORE);
    pthread_mutex_unlock(&lock);
    self->sending = 0;
}

static void send(ts_cluster *cluster, int to, const void *data, size_t size)
{
    mpi_cluster *self = (mpi_cluster *)cluster;
    if (size > INT_MAX)
        abandon(cluster, "a message between ranks would pass 2 GiB; use a higher arity");
    pthread_mutex_lock(&lock);
    if (self->sending == self->most_sending) {
        /* Not for all of them: a receiver may itself be waiting for this send. */
        int done = 0;
        MPI_Waitany(self->sending, self->requests, &done, MPI_STATUS_IGNORE);
        self->requests[done] = self->requests[--self->sending];
    }
    MPI_Isend(data, (int)size, MPI_BYTE, to, TAG, MPI_COMM_WORLD, &self->requests[self->sending++]);
    pthread_mutex_unlock(&lock);
}

static bool probe(ts_cluster *cluster, int *from, size_t *size)
{
    (void)cluster;
    int found = 0;
    int count = 0;
    MPI_Status status;
    pthread_mutex_lock(&lock);
    MPI_Iprobe(*from == TS_ANY_RANK ? MPI_ANY_SOURCE : *from, TAG, MPI_COMM_WORLD, &found, &status);
    if (found)
        MPI_Get_count(&status, MPI_BYTE, &count);
    pthread_mutex_unlock(&lock);
    if (!found)
        return false;
    *from = status.MPI_SOURCE;
    *size = (size_t)count;
    return true;
}

static void take(ts_cluster *cluster, int from, void *data, size_t size)
{
    (void)cluster;
    pthread_mutex_lock(&lock);
    MPI_Recv(data, (int)size, MPI_BYTE, from, TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    pthread_mutex_unlock(&lock);
}

static void interrupt(ts_cluster *cluster)
{
    pthread_mutex_lock(&lock);
    for (int rank = 1; rank < cluster->size; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, INTERRUPT_TAG, MPI_COMM_WORLD);
    pthread_mutex_unlock(&lock);
}

static int take_interrupts(ts_cluster *cluster)
{
    (void)cluster;
    int count = 0;
    pthread_mutex_lock(&lock);
    for (int found = 1; found; count += found) {
        MPI_Iprobe(0, INTERRUPT_TAG, MPI_COMM_WORLD, &found, MPI_STATUS_IGNORE);
        if (found)
            MPI_Recv(NULL, 0, MPI_BYTE, 0, INTERRUPT_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    }
    pthread_mutex_unlock(&lock);
    return count;
}

static void leave(ts_cluster *cluster)
{
    flush(cluster);
    free(cluster);
    MPI_Finalize();
}

ts_cluster *ts_mpi_join(const char *version, ts_error *error)
{
    if (strcmp(version, TS_VERSION) != 0) {
        ts_fail(error, TS_FAILED, "the MPI module is of version %s, and the program of %s",
                TS_VERSION, version);
        return NULL;
    }
    int threading = 0;
    ts_cluster cluster = {0,       0,     send,      flush,           probe, take,
                          abandon, leave, interrupt, take_interrupts, NULL,  0};
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &cluster.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &cluster.size);

    /* No exchange has more than two sends to each rank that it has not taken. */
    int most_sending = 2 * cluster.size;
    mpi_cluster *self = malloc(sizeof *self + (size_t)most_sending * sizeof(MPI_Request));
    if (!self || threading < MPI_THREAD_SERIALIZED) {
        abandon(&cluster, self ? "this MPI does not allow calls from threads" : "out of memory");
        free(self);
        return NULL;
    }
    *self = (mpi_cluster){.cluster = cluster, .most_sending = most_sending};
    return &self->cluster;
}
