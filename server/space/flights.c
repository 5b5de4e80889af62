#include "space/flights.h"

#include "runtime/error.h"

#include <stdlib.h>

#define HEADROOM 2.0    /* m: where a flight is nearer to a storey than this, it takes its floor */
#define APRON_SHARE 0.4 /* of a short flight, so that the aprons of its two ends never meet */
#define RAIL 1.5        /* cells: the wall around a well, through which no line slips */
#define CENTRE 0.500001 /* as in paint.c */

/* ---- Seams ----------------------------------------------------------------------------------- */

static int sheet_of(const ts_building *building, int stair, int end, bool on_flight)
{
    return on_flight ? building->storey_count + stair
                     : ts_flight_storey(&building->flights[stair], end);
}

static ts_seam seam_of(const ts_building *building, int stair, int end, bool on_flight)
{
    const ts_point *line = building->flights[stair].ends[end];
    int own = sheet_of(building, stair, end, on_flight);
    const ts_sheet *other = &building->sheets[sheet_of(building, stair, end, !on_flight)];
    ts_vec span = {line[1].x - line[0].x, line[0].y - line[1].y, 0};
    ts_vec along = ts_unit(span);
    ts_vec upward = {along.y, -along.x, 0};
    return (ts_seam){
        .sheet = own,
        .stair = stair,
        .end = end,
        .from = ts_sheet_from_plan(&building->sheets[own], line[0]),
        .along = along,
        .outward = ts_scale(upward, (end == TS_FOOT) == on_flight ? -1 : 1),
        .width = ts_length(span),
        .leap = ts_sub(other->shift, building->sheets[own].shift),
    };
}

/* A flight's own two seams are its foot and then its head. */
static void lay_seams(ts_building *building)
{
    int count = 0;
    for (int storey = 0; storey < building->storey_count; storey++) {
        ts_sheet *sheet = &building->sheets[storey];
        sheet->first_seam = count;
        for (int i = 0; i < 2 * building->stair_count; i++) {
            if (sheet_of(building, i / 2, i % 2, false) != storey)
                continue;
            int other = 2 * building->stair_count + i;
            building->seams[count] = seam_of(building, i / 2, i % 2, false);
            building->seams[other] = seam_of(building, i / 2, i % 2, true);
            building->seams[count].other = other;
            building->seams[other].other = count++;
        }
        sheet->seam_count = count - sheet->first_seam;
    }
    for (int stair = 0; stair < building->stair_count; stair++) {
        building->sheets[building->storey_count + stair].first_seam = count + 2 * stair;
        building->sheets[building->storey_count + stair].seam_count = 2;
    }
}

/* ---- Cells ----------------------------------------------------------------------------------- */

/* A cell of a flight's sheet, as seen from one of its ends. Lengths are in metres. */
typedef struct spot {
    int column, row;
    int storey_column, storey_row; /* the same cell on that end's storey, */
    bool on_storey;                /* if its sheet reaches so far */
    double from_end, to_end;       /* this end and the other; positive on the flight */
    double inside;                 /* from the nearer of the flight's sides */
    double along;                  /* this end's line, from its start */
} spot;

typedef struct cutter {
    ts_map *atlas;
    const ts_seam *seam, *opposite; /* both on the flight */
    const ts_stair *stair;
    int open_cells; /* of the threshold */
} cutter;

static ts_vec end_of(const ts_seam *seam)
{
    return ts_add_scaled(seam->from, seam->along, seam->width);
}

/* How far a place is from the side through `a` and `b`, towards `within`. */
static double inside_side(ts_vec a, ts_vec b, ts_vec within, ts_vec at)
{
    ts_vec side = ts_unit(ts_sub(b, a));
    return ts_cross(side, ts_sub(at, a)).z * (ts_cross(side, ts_sub(within, a)).z > 0 ? 1 : -1);
}

static spot spot_at(const cutter *c, int column, int row)
{
    const ts_building *building = c->atlas->building;
    const ts_seam *seam = c->seam;
    double cell = c->atlas->cell;
    ts_vec at = {(column + CENTRE) * cell, (row + CENTRE) * cell, 0};
    spot s = {
        .column = column,
        .row = row,
        .storey_column = column + (int)round(seam->leap.x / cell),
        .storey_row = row + (int)round(seam->leap.y / cell),
        .from_end = -ts_seam_past(seam, at),
        .to_end = -ts_seam_past(c->opposite, at),
        .inside = fmin(inside_side(seam->from, c->opposite->from, end_of(seam), at),
                       inside_side(end_of(seam), end_of(c->opposite), seam->from, at)),
        .along = ts_dot(ts_sub(at, seam->from), seam->along),
    };
    ts_cell_box box = building->sheets[building->seams[seam->other].sheet].box;
    s.on_storey = s.storey_column > box.column && s.storey_column < box.column + box.width - 1 &&
                  s.storey_row > box.row && s.storey_row < box.row + box.height - 1;
    return s;
}

static bool is_on_flight(const spot *s)
{
    return s->from_end > 0 && s->to_end > 0 && s->inside > 0;
}

static bool is_before_end(const cutter *c, const spot *s, double depth)
{
    return s->on_storey && s->from_end <= 0 && s->from_end > -depth && s->along > 0 &&
           s->along < c->seam->width;
}

static double apron_depth(const cutter *c)
{
    return fmax(fmin(TS_APRON, APRON_SHARE * c->stair->run), 2 * c->atlas->cell);
}

static void wall_in_well(cutter *c, const spot *s)
{
    double rail = RAIL * c->atlas->cell;
    bool is_low = c->stair->rise * s->from_end < HEADROOM * (s->from_end + s->to_end);
    if (s->on_storey && s->from_end > 0 && s->inside > -rail &&
        ((is_low && s->to_end > 0) || s->from_end < apron_depth(c) + rail))
        ts_map_set_wall(c->atlas, s->storey_column, s->storey_row, true);
}

/* A line along the edge of a floor may miss it by a cell. */
static void open_threshold(cutter *c, const spot *s)
{
    if (!is_before_end(c, s, c->atlas->cell))
        return;
    if (!ts_map_wall(c->atlas, s->storey_column + (int)round(c->seam->outward.x),
                     s->storey_row + (int)round(c->seam->outward.y)))
        ts_map_set_wall(c->atlas, s->storey_column, s->storey_row, false);
    c->open_cells += !ts_map_wall(c->atlas, s->storey_column, s->storey_row);
}

static void open_apron(ts_map *atlas, int column, int row)
{
    ts_map_set_wall(atlas, column, row, false);
    ts_map_set_wall(atlas->building->aprons, column, row, true);
}

static void open_flight(cutter *c, const spot *s)
{
    if (!is_on_flight(s))
        return;
    ts_map_set_wall(c->atlas, s->column, s->row, false);
    if (s->on_storey && s->from_end < apron_depth(c))
        open_apron(c->atlas, s->storey_column, s->storey_row);
}

static void copy_storey(cutter *c, const spot *s)
{
    if (is_before_end(c, s, TS_APRON) && !ts_map_wall(c->atlas, s->storey_column, s->storey_row))
        open_apron(c->atlas, s->column, s->row);
}

typedef void cut(cutter *c, const spot *s);

static int cut_end(ts_map *atlas, int stair, int end, cut *make)
{
    const ts_building *building = atlas->building;
    const ts_sheet *sheet = &building->sheets[building->storey_count + stair];
    const ts_seam *seams = &building->seams[sheet->first_seam];
    cutter c = {atlas, &seams[end], &seams[1 - end], .stair = &building->flights[stair].stair};
    for (int row = sheet->box.row; row < sheet->box.row + sheet->box.height; row++) {
        for (int column = 0; column < sheet->box.width; column++) {
            spot s = spot_at(&c, sheet->box.column + column, row);
            make(&c, &s);
        }
    }
    return c.open_cells;
}

static void cut_all(ts_map *atlas, cut *make)
{
    for (int i = 0; i < 2 * atlas->building->stair_count; i++)
        cut_end(atlas, i / 2, i % 2, make);
}

static bool refuse_end(const ts_building *building, int stair, int end, ts_error *error)
{
    const ts_flight *flight = &building->flights[stair];
    return ts_refuse(error, "map",
                     "the %s of stair \"%s\" meets no floor of storey \"%s\"; it needs free floor "
                     "on the side away from the flight, clear of walls and of other flights",
                     end == TS_FOOT ? "foot" : "head", flight->stair.name,
                     building->storeys[ts_flight_storey(flight, end)].name);
}

/* Each step is done for all flights before the next, since their wells may adjoin. */
bool ts_cut_flights(ts_map *atlas, ts_error *error)
{
    ts_building *building = atlas->building;
    building->aprons = ts_map_create(atlas->width, atlas->height, error);
    building->seams = calloc(4 * (size_t)building->stair_count + 1, sizeof *building->seams);
    if (!building->aprons || !building->seams)
        return ts_out_of_memory(error);
    lay_seams(building);
    cut_all(atlas, wall_in_well);
    for (int i = 0; i < 2 * building->stair_count; i++)
        if (cut_end(atlas, i / 2, i % 2, open_threshold) == 0)
            return refuse_end(building, i / 2, i % 2, error);
    cut_all(atlas, open_flight);
    cut_all(atlas, copy_storey);
    return true;
}
