/* The table of a model that was written in Python. It is constant. */
#ifndef TS_PYTHON_TABLE_H
#define TS_PYTHON_TABLE_H

#include "io/file.h"
#include "python/call.h"
#include "world/calls/call.h"

/* A rule that the model lacks is NULL. */
typedef struct ts_py_kind {
    ts_py_rule stages[TS_STAGE_LIMIT];
    ts_py_rule setup, claimed, won, hit_wall, received;
    double initial[TS_FIELD_LIMIT];
} ts_py_kind;

typedef struct ts_py_metric {
    ts_py_rule rule;
    int kind; /* whose count it is, if there is no rule */
} ts_py_metric;

typedef struct ts_py_model {
    ts_model table;
    ts_py_kind kinds[TS_KIND_LIMIT];
    ts_py_metric metrics[TS_MAX_METRICS];
    ts_py_rule setup_patch, step_patch, populate, after_tick, outcome;
    double first_memory[TS_MAX_MEMORY], first_patches[TS_MAX_PATCHES];
    int64_t *first_board; /* the model's other fields: doubles, and whole numbers as they are */
    size_t board_words;
    bool claims; /* whether any rule makes one */

    bool (*to_wasm)(ts_bytes *wasm, ts_error *error); /* in Python; NULL in a page's engine */

    /* Warnings, or NULL: see _model/doubts.py and _model/legacy.py. */
    const char *doubts, *doubts_unless_in_turn, *doubts_if_new, *doubts_if_old, *wandering_guess;
} ts_py_model;

static inline const ts_py_model *ts_py_model_of(const ts_context *context)
{
    return (const ts_py_model *)ts_call_of(context)->world->model;
}

static inline int ts_py_value_count(const ts_link_set *links)
{
    int count = 0;
    while (links->values && links->values[count])
        count++;
    return count;
}

/* From the JSON of python/tileswarm/_model/describing.py, with the addresses of the rules. */
TS_API const ts_model *ts_py_model_create(const char *description, ts_error *error);
TS_API void ts_py_model_destroy(ts_model *model);

#endif
