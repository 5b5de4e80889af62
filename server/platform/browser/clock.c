#include "platform/clock.h"

#include "platform/browser/host.h"

double ts_clock_seconds(void)
{
    return ts_js_seconds();
}

/* A browser tells of no CPU time. */
double ts_thread_seconds(void)
{
    return ts_js_seconds();
}
