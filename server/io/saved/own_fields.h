/* The fields of a Python model itself, which a checkpoint matches by name as it does agents'. */
#ifndef TS_IO_SAVED_OWN_FIELDS_H
#define TS_IO_SAVED_OWN_FIELDS_H

#include "io/file.h"
#include <jansson.h>
#include <tileswarm/model.h>

/* A run of 8-byte words in the model's memory or on its blackboard. A list ends in a NULL name. */
typedef struct ts_own_field {
    const char *name;
    const char *const *labels; /* as of a ts_field */
    bool on_blackboard;
    bool whole; /* then on the blackboard its words are int64_t, and otherwise doubles */
    size_t first, count;
    const void *initial;
} ts_own_field;

void ts_describe_own_fields(json_t **header, const ts_model *model);

/* Rearranges what was saved, if the model's fields have changed since. A new one gets its initial
 * value. It may replace the blackboard's block. */
bool ts_match_own_fields(const json_t *header, const ts_model *model, double *memory,
                         ts_bytes *blackboard, ts_error *error);

#endif
