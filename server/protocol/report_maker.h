/* Making an evacuation report in the background. Here that is a thread; the site has its own. */
#ifndef TS_PROTOCOL_REPORT_MAKER_H
#define TS_PROTOCOL_REPORT_MAKER_H

#include "study/evacuation/evacuation.h"

/* The arguments of ts_evacuation_run, which must outlast the maker, and what to call with its
 * result and the options' observer. */
typedef struct ts_report_order {
    const ts_evacuation_request *request;
    const ts_study_options *options;
    ts_evacuation_report *report;
    ts_error *error;
    void (*on_end)(void *observer, bool is_made);
} ts_report_order;

typedef struct ts_report_maker ts_report_maker;

ts_report_maker *ts_report_maker_start(ts_report_order order, ts_error *error);

/* Waits for it, so set the options' `stop` first. NULL is allowed. */
void ts_report_maker_destroy(ts_report_maker *maker);

#endif
