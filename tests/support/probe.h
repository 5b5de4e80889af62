/* A model with no rule of its own, for a test to fill in. Its parameters are the layout's. */
#ifndef TESTS_SUPPORT_PROBE_H
#define TESTS_SUPPORT_PROBE_H

#include "support/errors.h"

#include <tileswarm/lattice.h>
#include <tileswarm/patches.h>

enum {
    RED,
    BLUE,
    GHOST
}; /* the first two are solid */

/* It has the parameters red, blue, ghosts, width, height, range, move, reach, diffusion and decay;
 * the shared fields a, b and c; and if asked for, the patches p and q. */
ts_model probe_model(ts_intent (*decide)(ts_context *, ts_agent *), bool lattice, bool patches);

/* The error that ends a run within so many ticks. Destroys the scenario. */
ts_error failure_of(ts_scenario *scenario, int ticks);

#define assert_run_fails(scenario, ticks, its_status, words)                                       \
    do {                                                                                           \
        ts_error failure = failure_of(scenario, ticks);                                            \
        check_error(failure.status == TS_OK, &failure, its_status, words);                         \
    } while (0)

#endif
