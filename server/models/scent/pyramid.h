/*
 * The far world in outline: a pyramid of square cells, on the blackboard. Each cell stands for four
 * of the level below, and the lowest, the leaves, for a few agents each. Their size follows the
 * population and not the tiles, so a crowded world costs no more an agent than a wide one.
 */
#ifndef TS_MODELS_SCENT_PYRAMID_H
#define TS_MODELS_SCENT_PYRAMID_H

#include "survey.h"

/* Leaves along a side of the world. */
int scent_leaves_for(const ts_layout *layout, double population);

/* The radius within which a survey needs the agents themselves. */
double scent_pyramid_range(const scent_params *p, const ts_layout *layout);

size_t scent_pyramid_size(const ts_context *context);

/* In `remember`. Whoever is dropped in before the next tick is sensed only from near by in it. */
void scent_pyramid_build(ts_context *context);

/* Adds everyone of the survey's kind. `at` must be where the context's queries start. */
void scent_pyramid_survey(ts_context *context, ts_vec at, scent_survey *survey);

#endif
