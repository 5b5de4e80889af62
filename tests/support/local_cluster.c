#include "support/local_cluster.h"

#include "support/errors.h"
#include "world/ranks/follower.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

enum {
    MOST_RANKS = 8
};

typedef struct message {
    struct message *next;
    size_t size;
    char bytes[];
} message;

typedef struct member {
    ts_cluster cluster;
    struct crew *crew;
    pthread_t thread;
    message *inbox[MOST_RANKS]; /* by sender, oldest first */
} member;

typedef struct crew {
    member members[MOST_RANKS];
    const ts_model *model;
    pthread_mutex_t lock;
    atomic_size_t bytes, messages;
} crew;

static crew *crew_of(const ts_cluster *cluster)
{
    return ((const member *)cluster)->crew;
}

static void send(ts_cluster *cluster, int to, const void *data, size_t size)
{
    crew *all = crew_of(cluster);
    message *it = malloc(sizeof *it + size);
    if (!it)
        abort();
    *it = (message){NULL, size};
    if (size > 0)
        memcpy(it->bytes, data, size);
    all->bytes += size;
    all->messages++;
    pthread_mutex_lock(&all->lock);
    message **end = &all->members[to].inbox[cluster->rank];
    while (*end)
        end = &(*end)->next;
    *end = it;
    pthread_mutex_unlock(&all->lock);
}

static void flush(ts_cluster *cluster)
{
    (void)cluster;
}

// NOLINTNEXTLINE(readability-non-const-parameter): it has the type of a cluster's `probe`.
static bool probe(ts_cluster *cluster, int *from, size_t *size)
{
    pthread_mutex_lock(&crew_of(cluster)->lock);
    const message *it = ((member *)cluster)->inbox[*from];
    pthread_mutex_unlock(&crew_of(cluster)->lock);
    if (it)
        *size = it->size;
    else
        sched_yield();
    return it != NULL;
}

static void take(ts_cluster *cluster, int from, void *data, size_t size)
{
    pthread_mutex_lock(&crew_of(cluster)->lock);
    message *it = ((member *)cluster)->inbox[from];
    ((member *)cluster)->inbox[from] = it->next;
    pthread_mutex_unlock(&crew_of(cluster)->lock);
    if (size != it->size)
        abort();
    if (size > 0)
        memcpy(data, it->bytes, size);
    free(it);
}

static void abandon(ts_cluster *cluster, const char *reason)
{
    (void)cluster, (void)reason;
    abort();
}

static void leave(ts_cluster *cluster)
{
    crew *all = crew_of(cluster);
    ts_cluster_broadcast(cluster, &(uint32_t){TS_DIRECT_QUIT}, sizeof(uint32_t));
    for (int rank = 1; rank < cluster->size; rank++)
        pthread_join(all->members[rank].thread, NULL);
    free(all);
}

static int take_interrupts(ts_cluster *cluster)
{
    (void)cluster;
    return 0;
}

static const ts_model *find_model(const void *model, const char *name, ts_error *error)
{
    (void)name, (void)error;
    return model;
}

static void *follow(void *cluster)
{
    ts_follower follower = {cluster, find_model, .catalogue = crew_of(cluster)->model};
    ts_buffer directive = {0};
    while (ts_cluster_receive(cluster, 0, &directive) > sizeof(uint32_t))
        ts_follower_obey(&follower, directive.data);
    ts_buffer_free(&directive);
    return NULL;
}

ts_cluster *local_cluster(int ranks, const ts_model *model)
{
    crew *all = calloc(1, sizeof *all);
    if (!all || ranks > MOST_RANKS)
        abort();
    all->model = model;
    pthread_mutex_init(&all->lock, NULL);
    for (int rank = 0; rank < ranks; rank++)
        all->members[rank] = (member){{rank, ranks, send, flush, probe, take, abandon, leave,
                                       .take_interrupts = take_interrupts},
                                      .crew = all};
    for (member *it = all->members + 1; it < all->members + ranks; it++)
        assert_int_equal(pthread_create(&it->thread, NULL, follow, it), 0);
    return &all->members[0].cluster;
}

ts_world *world_on(ts_cluster *cluster, ts_scenario *scenario, int threads)
{
    ts_error error;
    ts_world *world = ts_world_create(scenario, (ts_world_options){threads, 0, cluster}, &error);
    ts_scenario_destroy(scenario);
    assert_done(world);
    return world;
}

size_t bytes_sent_in(const ts_cluster *cluster)
{
    return crew_of(cluster)->bytes;
}

size_t messages_sent_in(const ts_cluster *cluster)
{
    return crew_of(cluster)->messages;
}
