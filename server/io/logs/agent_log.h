/* Chosen columns of every agent as CSV, in order of id. It never changes a result. */
#ifndef TS_IO_LOGS_AGENT_LOG_H
#define TS_IO_LOGS_AGENT_LOG_H

#include "io/text/csv.h"
#include "world/store/columns.h"
#include "world/world.h"
#include <jansson.h>

enum {
    TS_AGENT_LOG_LEADING = 3, /* tick, id and kind */
};

typedef struct ts_agent_log {
    const char *names[TS_AGENT_LOG_LEADING + TS_MAX_COLUMNS + 1]; /* for its header; the model's */
    int columns[TS_AGENT_LOG_LEADING + TS_MAX_COLUMNS + 1];
    int width;
} ts_agent_log;

/* `names` is a list. Each is a column such as x or a field; "action"; or the name of a vector or a
 * list, such as "position", which stands for all its parts. */
bool ts_agent_log_choose(ts_agent_log *log, const ts_model *model, const json_t *names,
                         ts_error *error);

/* Writes this tick's rows. Failed writes show on the stream. */
bool ts_agent_log_sample(const ts_agent_log *log, const ts_world *world, FILE *stream,
                         ts_error *error);

#endif
