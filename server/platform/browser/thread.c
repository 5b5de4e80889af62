/* Threads would need shared memory, and so special headers from the host. */
#include "platform/thread.h"

#include <errno.h>

int ts_thread_create(pthread_t *thread, const char *name, size_t stack_bytes, void *(*run)(void *),
                     void *argument)
{
    (void)thread;
    (void)name;
    (void)stack_bytes;
    (void)run;
    (void)argument;
    return ENOTSUP;
}

void ts_thread_lower_priority(int steps)
{
    (void)steps;
}

/* A lone thread has these, and never waits for one. */
void ts_semaphore_init(ts_semaphore *semaphore)
{
    (void)semaphore;
}

void ts_semaphore_destroy(ts_semaphore *semaphore)
{
    (void)semaphore;
}

void ts_semaphore_post(ts_semaphore *semaphore)
{
    (void)semaphore;
}
