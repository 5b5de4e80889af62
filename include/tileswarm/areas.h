/*
 * The named areas of a map: where agents start, enter and leave, and where they are slowed or
 * counted. They can be asked for anywhere but in `configure`, from any thread, and last as long as
 * the world. Positions and lengths are the world's.
 */
#ifndef TILESWARM_AREAS_H
#define TILESWARM_AREAS_H

#include <tileswarm/model.h>

typedef enum ts_area_role {
    TS_AREA_START,  /* holds `count` agents at tick 0; ts_scatter puts them there */
    TS_AREA_SOURCE, /* lets agents in at `rate` */
    TS_AREA_EXIT,   /* its free cells also carry the mark 'E' */
    TS_AREA_ZONE,   /* means what its properties say, such as stairs */
    TS_AREA_LINE,   /* a measuring line, with no inside */
    TS_AREA_DOOR,   /* a line too, across an opening that the model may close */
} ts_area_role;

/* A property that a model reads, and the roles of the areas on which it does. The model's
 * `area_properties` lists them, and ends in a row whose name is NULL. A map that has any other gets
 * a warning, except for `name`, `radius`, `kind` and a start's `count`, which the engine reads. */
typedef struct ts_area_property {
    const char *name; /* in lower case */
    unsigned roles;   /* such as TS_ROLE(TS_AREA_START) | TS_ROLE(TS_AREA_ZONE) */
} ts_area_property;

#define TS_ROLE(role) (1U << (role))

/* Only the engine makes these, so members may be added at the end. */
typedef struct ts_area {
    const char *name; /* never empty, and unique in the map */
    ts_area_role role;
    int kind;             /* of a start or source: index into the model's `kinds`; 0 if not named */
    size_t count;         /* a start's agents; the most that a source lets in, or 0 for no end */
    double rate;          /* of a source: agents a second, or a tick if the model has no seconds */
    double size;          /* the free floor inside it; a line's length */
    ts_vec least, most;   /* the corners of the box around it */
    const ts_vec *points; /* a line from end to end, or the first outline, closed */
    int point_count;
} ts_area;

/* In the map's order. Without a map there are none. */
TS_API int ts_area_count(const ts_context *context);
TS_API const ts_area *ts_area_at(const ts_context *context, int index); /* NULL past the last */

/* The index of the area with that name, or -1. */
TS_API int ts_area_find(const ts_context *context, const char *name);

/* Whether the point is inside the outline, wall or not. */
TS_API bool ts_area_contains(const ts_area *area, ts_vec at);

/* 1 if a move crosses a line from its left to its right, as seen on the page from its first point;
 * -1 for the other way; otherwise 0. A move that stops on the line is counted once with the next.
 */
TS_API int ts_area_crossing(const ts_area *area, ts_vec from, ts_vec to);

/* Any property that the map gives the area, as text; NULL if it has none of that name. */
TS_API const char *ts_area_text(const ts_area *area, const char *key);

/* The same as a number: `otherwise` if it is missing, and NAN if it is not a number. */
TS_API double ts_area_number(const ts_area *area, const char *key, double otherwise);

/* Draws a point evenly from the area's free floor. False if it has none. */
TS_API bool ts_area_random_point(ts_context *context, const ts_area *area, ts_vec *point);

/* A position in the coordinates of the map's file, for messages to people. */
TS_API ts_vec ts_map_position(const ts_context *context, ts_vec at);

/* For a model that times evacuations: a constant sentence if the time would rest on a guess about
 * the map, and otherwise NULL. `scatters` is whether the model puts people anywhere on a map with
 * no start area. It reads the whole map, so ask once. */
TS_API const char *ts_map_doubt(const ts_context *context, bool scatters);

/* In `measure`: a figure for a place that the map names, such as the people who used an exit.
 * Metrics are a fixed list, and places are not. Both texts must last as long as the world. */
TS_API void ts_report_place(ts_context *context, const char *place, const char *figure,
                            double value);

#endif
