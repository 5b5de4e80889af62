/* For a model's long computations, such as a `prepare` that takes seconds. */
#ifndef TILESWARM_CANCEL_H
#define TILESWARM_CANCEL_H

#include <tileswarm/model.h>

/* Whether the user has stopped this set-up or tick. If so, return soon, with any result: it will
 * not be used. It costs about as much as reading a variable. */
TS_API bool ts_cancelled(ts_context *context);

#endif
