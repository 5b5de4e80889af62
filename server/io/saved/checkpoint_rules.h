/* What a checkpoint keeps of a plugin's rules, which may have changed by the time it is opened. */
#ifndef TS_IO_SAVED_CHECKPOINT_RULES_H
#define TS_IO_SAVED_CHECKPOINT_RULES_H

#include <jansson.h>
#include <tileswarm/model.h>

/* Adds the model's digest and its fields' choices. A built-in model needs neither. */
void ts_describe_rules(json_t **header, const ts_model *model);

/* False also if the header does not tell. */
bool ts_rules_differ(const json_t *header, const ts_model *model);

/* By field, the names that its values had; NULL where they still mean the same. It points into the
 * header. */
typedef struct ts_old_choices {
    const json_t *of[TS_FIELD_LIMIT];
} ts_old_choices;

ts_old_choices ts_old_choices_in(const json_t *header, const ts_model *model);

/* Gives a saved agent today's numbers for its choices, and refuses one that the model has lost. */
bool ts_renumber_choices(const ts_old_choices *old, const ts_model *model, ts_agent *agent,
                         ts_error *error);

#endif
