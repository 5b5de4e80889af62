/* What the dispatcher does while the environment is busy for long: it tells the clients, and cuts
 * the work short for those who would otherwise wait. */
#ifndef TS_PROTOCOL_SLOW_WORK_H
#define TS_PROTOCOL_SLOW_WORK_H

#include "protocol/dispatcher.h"

/* Returns when to call it again. */
double ts_tend_slow_work(ts_dispatcher *dispatcher, double now);

#endif
