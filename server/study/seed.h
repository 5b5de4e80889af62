/*
 * The seeds of a study's runs. They have 48 bits, so the 15 digits that R and spreadsheets keep
 * hold them exactly. Changing either function changes every published study.
 */
#ifndef TS_STUDY_SEED_H
#define TS_STUDY_SEED_H

#include "scenario/scenario.h"

#define TS_SEED_LIMIT 0x1p48

/* A digest of the scenario's values, its seed among them, however they were spelt or ordered.
 * Defaults are left out, so that a model's new parameter moves no seed. */
uint64_t ts_seed_family(const ts_scenario *scenario);

/* A whole number drawn evenly from below the limit. */
double ts_seed_member(uint64_t family, uint64_t replicate);

#endif
