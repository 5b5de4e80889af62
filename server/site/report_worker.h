/* The other end of the site's protocol/report_maker.h. */
#ifndef TS_SITE_REPORT_WORKER_H
#define TS_SITE_REPORT_WORKER_H

#include <stdbool.h>

#define TS_REPORT_ARGUMENT "--report"

/* For a worker that was started with that argument, once its order has come. False if memory runs
 * out. */
bool ts_report_worker_main(void);

#endif
