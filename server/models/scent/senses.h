/*
 * The sums over everyone. They are exact while the layout's range is infinite. Otherwise only those
 * near by are summed agent by agent, and the rest by the cells of a pyramid, or by tiles. A source
 * at no distance has no direction, and is left out.
 */
#ifndef TS_MODELS_SCENT_SENSES_H
#define TS_MODELS_SCENT_SENSES_H

#include "scent.h"

/* Exponents that are multiples of this take only square roots, and are several times faster. */
#define SCENT_QUICK_EXPONENT 0.25

/* The potential, Σ σ / dⁿ. `at` must be where the context's queries start. */
double scent_potential(ts_context *context, ts_vec at, double nose);

/* Its gradient at a zombie, which points towards the humans. */
ts_vec scent_gradient(ts_context *context, const ts_agent *zombie);

/* Σ μ ĵ / dᵉ over one kind: towards those with fewer battle points, and away from the others. */
ts_vec scent_advantage(ts_context *context, const ts_agent *human, int kind);

void scent_tally(const ts_context *context, const ts_agents *agents, double *tallies);

#endif
