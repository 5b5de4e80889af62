/* The engine's parameters that stand for a file of starting values. A scenario holds what was read
 * from the file, and the parameter's text is only a label. */
#ifndef TS_SCENARIO_INPUTS_H
#define TS_SCENARIO_INPUTS_H

#include <tileswarm/model.h>

#define TS_AGENTS_FROM "agents_from"

enum {
    TS_MAX_INPUTS = 17,
};

typedef struct ts_input {
    char name[72];
    const char *help;
} ts_input;

/* Lists a model's inputs, and returns how many. */
int ts_inputs_of(const ts_model *model, ts_input inputs[TS_MAX_INPUTS]);

#endif
