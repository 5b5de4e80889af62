/* Throwing a study away, for a new one in its folder. */
#ifndef TS_STUDY_DISCARD_H
#define TS_STUDY_DISCARD_H

#include <jansson.h>
#include <tileswarm/base.h>

/* For a journal's `discard`. Files that the study `there` did not write stay. */
bool ts_study_discard(const char *folder, const json_t *there, ts_error *error);

#endif
