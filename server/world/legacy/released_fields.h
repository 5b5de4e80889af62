/* A built-in model may gain fields in more than one release, and its table tells only of the first.
 */
#ifndef TS_WORLD_LEGACY_RELEASED_FIELDS_H
#define TS_WORLD_LEGACY_RELEASED_FIELDS_H

#include <string.h>
#include <tileswarm/model.h>

/* How many fields it had in release 0.2.0. As with `old_field_count`, the later ones count in an
 * agent's hash only when one is not 0. */
static inline int ts_second_field_count(const ts_model *model)
{
    const int of_crowd = 25;
    bool is_crowd = model->old_field_count > 0 && model->old_field_count <= of_crowd &&
                    model->field_count > of_crowd && strcmp(model->name, "crowd") == 0;
    return is_crowd ? of_crowd : model->field_count;
}

#endif
