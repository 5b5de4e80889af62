#ifndef TS_RUNTIME_CLOCK_H
#define TS_RUNTIME_CLOCK_H

#include <time.h>

/* Seconds since some fixed moment. It never goes back, whatever is done to the date. */
static inline double ts_clock_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* What work costs in CPU seconds, which unlike the clock does not depend on a busy machine. */
static inline double ts_cpu_seconds(clockid_t whose)
{
    struct timespec used = {0};
    clock_gettime(whose, &used);
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

static inline double ts_thread_seconds(void)
{
    return ts_cpu_seconds(CLOCK_THREAD_CPUTIME_ID);
}

#endif
