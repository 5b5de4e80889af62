#include "runtime/fault.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

_Thread_local ts_blame ts_thread_blame;

const int ts_fault_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, 0};

typedef struct launch {
    void *(*run)(void *);
    void *argument;
    ts_blamed_run blamed;
} launch;

bool ts_fault_guard_thread(void *stack)
{
    /* A fault whose signal is blocked ends the process without a word. */
    sigset_t faults;
    sigemptyset(&faults);
    for (const int *number = ts_fault_signals; *number; number++)
        sigaddset(&faults, *number);
    pthread_sigmask(SIG_UNBLOCK, &faults, NULL);

    stack_t present;
    return sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE) &&
           sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = TS_FAULT_STACK_BYTES}, NULL) == 0;
}

static void *run_guarded(void *argument)
{
    launch self = *(launch *)argument;
    free(argument);
    ts_thread_blame.run = self.blamed;
    char stack[TS_FAULT_STACK_BYTES]; /* untouched, so it takes no memory until a crash */
    bool lent = ts_fault_guard_thread(stack);
    void *result = self.run(self.argument);
    if (lent)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    return result;
}

int ts_fault_thread_create(pthread_t *thread, const pthread_attr_t *attributes,
                           void *(*run)(void *), void *argument)
{
    launch *plan = malloc(sizeof *plan);
    if (!plan)
        return ENOMEM;
    *plan = (launch){run, argument, ts_thread_blame.run};
    int failure = pthread_create(thread, attributes, run_guarded, plan);
    if (failure)
        free(plan);
    return failure;
}
