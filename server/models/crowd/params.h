/* The parameters, and what follows from them. */
#ifndef TS_MODELS_CROWD_PARAMS_H
#define TS_MODELS_CROWD_PARAMS_H

#include "models/crowd/crowd.h"

enum {
    CROWD_PARAM_COUNT = 51
};

extern const ts_param crowd_param_table[];
extern const ts_condition crowd_conditions[];

bool crowd_configure(void *memory, ts_layout *layout, ts_error *error);

#endif
