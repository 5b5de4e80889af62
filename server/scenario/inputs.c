#include "scenario/inputs.h"

int ts_inputs_of(const ts_model *model, ts_input inputs[TS_MAX_INPUTS])
{
    (void)model;
    (void)inputs;
    return 0;
}
