#include "runtime/thread.h"

#include "runtime/fault.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

enum {
    STACK_BYTES = 512 * 1024
};

bool ts_thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument,
                     ts_error *error)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);

    /* A new thread inherits the signal mask. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int failure = ts_fault_thread_create(thread, &attributes, run, argument);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);

    if (failure)
        return ts_fail(error, TS_FAILED, "cannot start a thread: %s; ask for fewer with --threads",
                       strerror(failure));
    pthread_setname_np(*thread, name);
    return true;
}

void ts_thread_sleep(sem_t *semaphore)
{
    while (sem_wait(semaphore) != 0 && errno == EINTR)
        continue;
}
