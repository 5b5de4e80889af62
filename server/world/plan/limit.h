#ifndef TS_WORLD_PLAN_LIMIT_H
#define TS_WORLD_PLAN_LIMIT_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <tileswarm/base.h>

/* Only memory and ids limit a world's first agents. Unless its options say otherwise it may grow to
 * this, so that births without end stop with an error before they fill the machine. */
static inline size_t ts_usual_agent_limit(size_t first_population)
{
    return (size_t)fmin(fmax(TS_MAX_AGENTS, 4.0 * (double)first_population), UINT32_MAX);
}

#endif
