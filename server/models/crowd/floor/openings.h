/* Exits and doors: when they are open, and how many they let through. */
#ifndef TS_MODELS_CROWD_FLOOR_OPENINGS_H
#define TS_MODELS_CROWD_FLOOR_OPENINGS_H

#include "models/crowd/floor/floor.h"

/* Reads the hours and the rate of an exit or a door. */
bool crowd_read_limits(const ts_context *context, const ts_area *area, crowd_limits *limits,
                       ts_error *error);

/* Fills in `doorway`, and warns of a door that people can walk round. */
void crowd_survey_doors(ts_context *context, crowd_floor *floor);

/* From the nearest point of a line to a place. */
ts_vec crowd_offset_from(const ts_area *line, ts_vec at);

/* What one entry of the parameter `doors` says. */
typedef struct crowd_order {
    int place;   /* see crowd_place_of */
    double rate; /* 0 to close it, and NAN to open it at its own rate */
} crowd_order;

/* Takes the next entry. False at the end, or with an error. */
bool crowd_next_order(const ts_context *context, const char **rest, crowd_order *order,
                      ts_error *error);

/* Refuses a `doors` that names no exit or door of the map, or cannot be read. */
bool crowd_check_orders(const ts_context *context, ts_error *error);

#endif
