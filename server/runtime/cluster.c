#include "runtime/cluster.h"

#include "platform/clock.h"
#include "platform/library.h"
#include "platform/signals.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MODULE "tileswarm-mpi.so"

/* ---- Joining ---- */

static long number_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtol(text, NULL, 10) : 0;
}

/* Plain srun starts independent tasks; with --mpi=pmix it starts ranks. A PMI_SIZE with no way to
 * reach the launcher has only been left in the environment. */
static long ranks_launched(void)
{
    const char *wanted = getenv("TILESWARM_MPI");
    if (wanted && strcmp(wanted, "0") == 0)
        return 0;
    long ranks = number_in("OMPI_COMM_WORLD_SIZE");
    if (ranks == 0 && (getenv("PMI_FD") || getenv("PMI_PORT")))
        ranks = number_in("PMI_SIZE");
    return ranks == 0 && getenv("PMIX_RANK") ? number_in("SLURM_STEP_NUM_TASKS") : ranks;
}

static void *open_module(long ranks, ts_error *error)
{
    char path[PATH_MAX];
    if (ts_find_module(MODULE, path)) {
        /* Shared, because Open MPI's own plugins look its symbols up. */
        void *module = ts_library_open(path, TS_BIND_SHARED);
        if (!module)
            ts_fail(error, TS_FAILED, "cannot load MPI support: %s", ts_library_failure());
        return module;
    }
    ts_fail(error, TS_BAD_INPUT,
            "started as one of %ld MPI ranks, but built without MPI; install Open MPI "
            "(libopenmpi-dev) and run make again, or set TILESWARM_MPI=0 to run each as a job of "
            "its own",
            ranks);
    return NULL;
}

bool ts_cluster_join(ts_cluster **cluster, ts_error *error)
{
    *cluster = NULL;
    long ranks = ranks_launched();
    if (ranks < 2)
        return true;
    void *module = open_module(ranks, error);
    if (!module)
        return false;
    ts_cluster *(*join)(const char *, ts_error *) = NULL;
    *(void **)&join = ts_library_symbol(module, "ts_mpi_join");
    if (!join)
        return ts_fail(error, TS_FAILED, MODULE " is not Tileswarm's MPI module");

    /* MPI starts threads, which must not take the signals that stop a run cleanly. */
    ts_signal_mask before = ts_signals_block();
    *cluster = join(TS_VERSION, error);
    ts_signals_restore(&before);
    if (!*cluster || (*cluster)->size == ranks)
        return *cluster != NULL;

    (*cluster)->leave(*cluster);
    *cluster = NULL;
    return ts_fail(error, TS_BAD_INPUT,
                   "the launcher started %ld ranks that cannot reach each other; use the mpirun of "
                   "the MPI that this program was built with, or set TILESWARM_MPI=0 to run each "
                   "as a job of its own",
                   ranks);
}

/* ---- Messages ---- */

/* MPI's own waits spin for ever, which would keep a paused server's ranks busy. Naps of a tenth of
 * the time waited so far cost a busy run little. */
void ts_cluster_pause(ts_cluster *cluster, double start)
{
    const double spin_seconds = 200e-6;
    const double longest_nap = 0.02;
    /* Relaxed: the flag publishes nothing. */
    if (cluster->cancel && atomic_load_explicit(cluster->cancel, memory_order_relaxed)) {
        cluster->cancel = NULL;
        cluster->interrupts++;
        cluster->interrupt(cluster);
    }
    double waited = ts_clock_seconds() - start;
    if (waited > spin_seconds)
        ts_clock_sleep(fmin(waited / 10, longest_nap));
}

size_t ts_cluster_await(ts_cluster *cluster, int from)
{
    double start = ts_clock_seconds();
    size_t size = 0;
    while (!cluster->probe(cluster, &from, &size))
        ts_cluster_pause(cluster, start);
    return size;
}

static void *reserve(ts_cluster *cluster, ts_buffer *buffer, size_t size)
{
    void *data = ts_buffer_reserve(buffer, size);
    if (!data)
        cluster->abandon(cluster, "out of memory");
    return data;
}

size_t ts_cluster_receive(ts_cluster *cluster, int from, ts_buffer *buffer)
{
    size_t size = ts_cluster_await(cluster, from);
    cluster->take(cluster, from, reserve(cluster, buffer, size), size);
    return size;
}

void ts_cluster_send(ts_cluster *cluster, int to, const void *data, size_t size)
{
    cluster->send(cluster, to, data, size);
    cluster->flush(cluster);
}

static void send_to_all(ts_cluster *cluster, const void *data, size_t size)
{
    for (int rank = 0; rank < cluster->size; rank++)
        if (rank != cluster->rank)
            cluster->send(cluster, rank, data, size);
}

void ts_cluster_broadcast(ts_cluster *cluster, const void *data, size_t size)
{
    send_to_all(cluster, data, size);
    cluster->flush(cluster);
}

/* An empty message means success. */
bool ts_cluster_agree(ts_cluster *cluster, bool sound, ts_error *error)
{
    if (!cluster)
        return sound;
    ts_error own = {0};
    if (!sound)
        own = *error;
    send_to_all(cluster, &own, sound ? 0 : sizeof own);

    bool agreed = true;
    for (int rank = 0; rank < cluster->size; rank++) {
        ts_error theirs = own;
        size_t size = sound ? 0 : sizeof own;
        if (rank != cluster->rank) {
            size = ts_cluster_await(cluster, rank);
            cluster->take(cluster, rank, &theirs, size);
        }
        if (agreed && size > 0)
            *error = theirs;
        agreed = agreed && size == 0;
    }
    cluster->flush(cluster);
    return agreed;
}

static size_t padded(size_t size)
{
    return (size + sizeof(double) - 1) & ~(sizeof(double) - 1);
}

void ts_parcel_put(ts_cluster *cluster, ts_parcel *parcel, const void *data, size_t size)
{
    char *bytes = reserve(cluster, &parcel->bytes, parcel->size + padded(size));
    if (bytes && size > 0) {
        memcpy(bytes + parcel->size, data, size);
        memset(bytes + parcel->size + size, 0, padded(size) - size);
    }
    parcel->size += padded(size);
}

const void *ts_parcel_next(const char **cursor, size_t size)
{
    const char *bytes = *cursor;
    *cursor += padded(size);
    return bytes;
}
