/* Everything that a person should know about how a map was understood. */
#ifndef TS_IO_MAPS_MAP_WARNINGS_H
#define TS_IO_MAPS_MAP_WARNINGS_H

#include "scenario/scenario.h"
#include "space/reading.h"
#include "space/survey.h"
#include <jansson.h>

typedef struct ts_map_use {
    const ts_map *given;  /* as it was read */
    const ts_map *fitted; /* what a world makes of it */
    ts_sizing sizing;
    const ts_model *model;     /* or NULL */
    const ts_reading *reading; /* whose settings are checked too; or NULL */
    bool scale_assumed;        /* a map with no scale was given none */
} ts_map_use;

static inline bool ts_map_has_scale(const ts_map_use *use)
{
    return use->given->frame.scaled || use->sizing.map_width > 0;
}

void ts_map_warnings(const ts_map_use *use, ts_warnings *warnings);

/* The floor that the warnings call sealed off. */
bool ts_map_sealed(const ts_map_use *use, ts_sealed *sealed, ts_error *error);

/* The further floor that can be left only by squeezing. Its `cells` are NULL on failure. */
bool ts_map_cramped(const ts_map_use *use, const ts_sealed *sealed, ts_sealed *cramped,
                    ts_error *error);

/* Refuses a letter that is neither common nor the model's, such as an X that was meant for a wall.
 * The model may be NULL. */
bool ts_map_check_marks(const ts_map *map, const ts_model *model, ts_error *error);

/* The numbered openings, placed in the file's coordinates. NULL when memory runs out. */
json_t *ts_openings_json(const ts_map_use *use);

/* Adds the "layers" of a DXF drawing to an object. */
void ts_put_layers(json_t **json, const ts_map *map);

/* A list of sentences. NULL when memory runs out. */
json_t *ts_warnings_json(const ts_warnings *warnings);

#endif
