/*
 * A map with storeys. Each storey has a plan of its own, and stairs join them.
 *
 * The map's cells are an atlas, in which each storey and each flight is a sheet. So whatever works
 * on one floor works on all. A sheet is the plan moved by whole cells and never turned, so that a
 * direction means the same on all of them.
 *
 * The plan is in metres with y upwards. The world is in metres with y downwards.
 */
#ifndef TS_SPACE_BUILDING_H
#define TS_SPACE_BUILDING_H

#include "space/map.h"

#include <tileswarm/storeys.h>

enum {
    TS_MAX_STOREYS = 250,
    TS_MAX_STAIRS = 750,
    TS_MAX_SHEETS = TS_MAX_STOREYS + TS_MAX_STAIRS,
};

enum {
    TS_FOOT,
    TS_HEAD
};

#define TS_APRON 1.0 /* m: the most by which a sheet goes on past a seam */

typedef struct ts_flight {
    ts_stair stair;
    ts_point ends[2][2]; /* the foot and the head, in the plan; a side joins like ends of the two */
} ts_flight;

/* The storeys' sheets come first, and then the flights'. */
typedef struct ts_sheet {
    ts_cell_box box;
    ts_vec shift; /* from (x, -y) in the plan to the world */
    int first_seam, seam_count;
} ts_sheet;

/* One side of a line at which a flight meets a storey. */
typedef struct ts_seam {
    int sheet, other; /* the second is the seam on the other sheet */
    int stair, end;
    ts_vec from, along, outward; /* in the world; the last two are unit vectors */
    double width;
    ts_vec leap; /* from a place on this sheet to the same place on the other */
} ts_seam;

typedef struct ts_building {
    int storey_count, stair_count;
    ts_storey storeys[TS_MAX_STOREYS];
    ts_map *plans[TS_MAX_STOREYS]; /* of the storeys, each with a scale and y upwards */
    ts_flight flights[TS_MAX_STAIRS];

    /* Where all that lies in the atlas. */
    ts_sheet sheets[TS_MAX_SHEETS];
    ts_seam *seams;           /* four for each stair, by sheet */
    ts_map *aprons;           /* has a wall for each cell that is a copy of one on another sheet */
    int block;                /* cells: sheets are made of squares of this side, */
    uint16_t *sheet_of_block; /* and this has the sheet of each, row by row */
} ts_building;

/* Takes the lines in either direction, and works out the rest of the stair from them. */
bool ts_flight_measure(ts_flight *flight, const ts_building *building, ts_error *error);

static inline int ts_flight_storey(const ts_flight *flight, int end)
{
    return end == TS_FOOT ? flight->stair.lower : flight->stair.upper;
}

/* What a storey's plan covers, in metres. */
ts_extent ts_plan_extent(const ts_map *plan);

static inline ts_vec ts_sheet_from_plan(const ts_sheet *sheet, ts_point at)
{
    return (ts_vec){at.x + sheet->shift.x, sheet->shift.y - at.y, 0};
}

/* How far a place on the seam's sheet is past it; negative on the sheet's own side. */
static inline double ts_seam_past(const ts_seam *seam, ts_vec at)
{
    return ts_dot(ts_sub(at, seam->from), seam->outward);
}

static inline double ts_seam_distance(const ts_seam *seam, ts_vec at)
{
    ts_vec offset = ts_sub(at, seam->from);
    double along = fmin(fmax(ts_dot(offset, seam->along), 0), seam->width);
    return ts_length(ts_add_scaled(offset, seam->along, -along));
}

/* ---- For a map that has a building. Places are in the world. ---- */

/* The sheet that holds a place. Between the sheets, and outside the world, it is the first. */
const ts_sheet *ts_sheet_at(const ts_map *map, ts_vec at);

/* The seam on whose apron a place lies, or NULL. */
const ts_seam *ts_apron_at(const ts_map *map, ts_vec at);

ts_footing ts_building_footing(const ts_map *map, ts_vec at);

/* The storey or the stair that a place is part of. */
const char *ts_building_part_name(const ts_map *map, ts_vec at);

/* A place in the plan, with its elevation as z. */
ts_vec ts_building_to_plan(const ts_map *map, ts_vec at);

/* The other way: onto the sheet that has floor there nearest to that elevation. False if none has
 * within half a metre. */
bool ts_building_from_plan(const ts_map *map, ts_vec in_plan, ts_vec *at);

#endif
