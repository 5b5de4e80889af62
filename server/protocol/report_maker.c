/* Only the built-in crowd runs in a report, so it needs none of an experiment's processes. */
#include "protocol/report_maker.h"

#include "runtime/error.h"
#include "runtime/thread.h"
#include <stdlib.h>

struct ts_report_maker {
    ts_report_order order;
    pthread_t thread;
};

static void *make(void *argument)
{
    const ts_report_order *order = argument;
    order->on_end(order->options->observer,
                  ts_evacuation_run(order->request, order->options, order->report, order->error));
    return NULL;
}

ts_report_maker *ts_report_maker_start(ts_report_order order, ts_error *error)
{
    ts_report_maker *maker = malloc(sizeof *maker);
    if (!maker) {
        ts_out_of_memory(error);
        return NULL;
    }
    maker->order = order;
    if (ts_thread_start(&maker->thread, "report", make, &maker->order, error))
        return maker;
    free(maker);
    return NULL;
}

void ts_report_maker_destroy(ts_report_maker *maker)
{
    if (maker)
        pthread_join(maker->thread, NULL);
    free(maker);
}
