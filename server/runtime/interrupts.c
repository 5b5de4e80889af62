#include "runtime/interrupts.h"

#include "platform/clock.h"

static const double seconds_between_looks = 0.05;

static void set_flag(ts_interrupt_listener *listener)
{
    /* Relaxed: it publishes nothing. */
    atomic_store_explicit(&listener->cancel, listener->heard > listener->bygone,
                          memory_order_relaxed);
}

static void *keep_listening(void *argument)
{
    ts_interrupt_listener *listener = argument;
    for (bool stopping = false; !stopping;) {
        ts_semaphore_wait_until(&listener->alarm, ts_clock_seconds() + seconds_between_looks);
        int count = listener->cluster->take_interrupts(listener->cluster);
        pthread_mutex_lock(&listener->lock);
        listener->heard += (uint64_t)count;
        set_flag(listener);
        stopping = listener->stopping;
        pthread_mutex_unlock(&listener->lock);
    }
    return NULL;
}

void ts_interrupts_listen(ts_interrupt_listener *listener, ts_cluster *cluster)
{
    listener->cluster = cluster;
    listener->stopping = false;
    ts_semaphore_init(&listener->alarm);
    pthread_mutex_init(&listener->lock, NULL);
    ts_error error;
    if (!ts_thread_start(&listener->thread, "ts-interrupts", keep_listening, listener, &error))
        cluster->abandon(cluster, error.message);
}

void ts_interrupts_stop(ts_interrupt_listener *listener)
{
    pthread_mutex_lock(&listener->lock);
    listener->stopping = true;
    pthread_mutex_unlock(&listener->lock);
    ts_semaphore_post(&listener->alarm);
    pthread_join(listener->thread, NULL);
    pthread_mutex_destroy(&listener->lock);
    ts_semaphore_destroy(&listener->alarm);
}

void ts_interrupts_begin_work(ts_interrupt_listener *listener, uint64_t bygone)
{
    pthread_mutex_lock(&listener->lock);
    listener->bygone = bygone;
    set_flag(listener);
    pthread_mutex_unlock(&listener->lock);
}
