#ifndef TS_IO_SCENARIO_SCENARIO_TEXT_H
#define TS_IO_SCENARIO_SCENARIO_TEXT_H

#include "io/file.h"
#include <jansson.h>

/* The file for a scenario's JSON. A large map's rows get counts, so that it fits a message. */
ts_bytes ts_scenario_text(const json_t *scenario);

#endif
