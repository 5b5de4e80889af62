/* Answering a command that does not need the world. An answer that is not TS_QUICK runs on a thread
 * of its own, and must leave the request's client alone. */
#ifndef TS_PROTOCOL_REQUEST_H
#define TS_PROTOCOL_REQUEST_H

#include "io/exhibit.h"
#include "live/command.h"
#include "live/scene.h"
#include "study/sweep/lab.h"

/* What one world may take. */
typedef struct ts_limits {
    size_t max_agents;
    size_t max_memory; /* bytes */
    int threads;       /* as --threads gave them; 0 for all CPUs */
    ts_child_origin children;
} ts_limits;

/* What a step of a command may cost. Only a quick one is taken on the network thread. */
typedef enum ts_effort {
    TS_QUICK,
    TS_SLOW,
    TS_READS_A_FILE, /* which may take much memory too */
} ts_effort;

typedef struct ts_request {
    const ts_command *command;
    const json_t *json; /* the command's; protocol/fields.h reads it */
    const ts_scene *scene;
    const ts_catalogue *catalogue;
    const ts_limits *limits;
    ts_model_compiler compiler;
    struct ts_client *client;
    struct ts_desk *desk;                   /* this world's */
    ts_bytes *parts;                        /* for ts_read_file */
    struct ts_experiment_slot **experiment; /* this world's; NULL at first */
    struct ts_report_slot **report;         /* likewise */
} ts_request;

/* The members of the `ok` reply, or NULL with an error. A NULL without one is a lack of memory. */
typedef json_t *ts_answer(const ts_request *request, ts_error *error);

ts_answer ts_answer_read_map, ts_answer_describe, ts_answer_save; /* messages.c */
ts_answer ts_answer_read_part, ts_answer_write_part;              /* transfer.c */
ts_answer ts_answer_rename, ts_answer_hand_out;                   /* desk.c */
ts_answer ts_answer_import_map;                                   /* map_import.c */
ts_answer ts_answer_experiment;                                   /* experiment.c */
ts_answer ts_answer_report;                                       /* report.c */
ts_answer ts_answer_export;                                       /* export.c */

/* What the runs of an experiment or a report may take, beside the live world. */
ts_lab_limits ts_limits_beside_world(const ts_limits *limits);

ts_effort ts_experiment_effort(const ts_command *command); /* or of a report */

/* Both take NULL too. */
void ts_experiment_slot_destroy(struct ts_experiment_slot *self);
void ts_report_slot_destroy(struct ts_report_slot *self);

#endif
