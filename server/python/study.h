/* Sweeps and optimisations for the Python package. */
#ifndef TS_PYTHON_STUDY_H
#define TS_PYTHON_STUDY_H

#include "python/request.h"

#include <stdatomic.h>

/* Shared with the thread that draws the progress bar. None of it publishes anything else. */
typedef struct ts_py_watch {
    _Atomic uint64_t done, total;
    atomic_bool stop;
} ts_py_watch;

/* Runs a sweep of the request's scenario, or if it has "tune" an optimisation, in its "folder".
 * The answer has "failed", "notes" and an optimisation's "result". */
TS_API bool ts_py_study(const char *request, ts_py_watch *watch, ts_py_answer *answer,
                        ts_error *error);

#endif
