/*
 * What only plugins and files of earlier releases need. A new model uses none of it.
 *
 * calls.h includes this header, so that released sources still compile.
 */
#ifndef TILESWARM_LEGACY_H
#define TILESWARM_LEGACY_H

/* ---- Model interface 1 ----------------------------------------------------------------------- */

/* Its limits, by which a model may have sized its own arrays. Today's are named TS_..._LIMIT. */
enum {
    TS_MAX_KINDS = 8,
    TS_MAX_FIELDS = 24,
    TS_MAX_STAGES = 4,
};

/* A plugin that was compiled for it looks for its shorter `count` and `stages` where these members
 * stand. The engine copies between them and today's. */
#define TS_LEGACY_COUNT size_t count_1[TS_MAX_KINDS]
#define TS_LEGACY_STAGES ts_stage stages_1[TS_MAX_STAGES]

/* Its ts_agents was shorter too, so the functions that return one keep their symbols for it. */
#define ts_everyone ts_everyone_2
#define ts_world_agents ts_world_agents_2

/* ---- Scenarios of earlier versions ----------------------------------------------------------- */

/* The default that a parameter has in a version 1 scenario, where that is not today's. A model's
 * `old_defaults` lists them, and ends in a row whose name is NULL. */
typedef struct ts_old_default {
    const char *name;  /* of the model's parameter, or of the engine's */
    const char *value; /* as --set takes it */
} ts_old_default;

/* As a row of `old_defaults`: the rows below it hold in scenarios up to that version, unless a row
 * above gives the same parameter another value. */
#define TS_UP_TO_VERSION(number) "version", #number

#endif
