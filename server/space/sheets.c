#include "space/sheets.h"

#define MARGIN 0.5      /* m, of wall around a sheet */
#define MARGIN_CELLS 3  /* or more, if cells are coarse */
#define ATLAS_SHAPE 1.8 /* about as wide for its height as a screen */

/* A model may lay squares of these sides over the cells, and they then line up on all sheets,
 * even if it colours them like a chessboard. */
#define FINE_SQUARE 0.1
#define COARSE_SQUARE 0.5

int ts_sheets_block(double cell)
{
    double fine = cell < FINE_SQUARE ? round(FINE_SQUARE / cell) : 1;
    return (int)(2 * fine * fmax(round(COARSE_SQUARE / (fine * cell)), 1));
}

/* An end of a flight, and the aprons on both sides of it. */
static void cover_end(ts_extent *box, const ts_point line[2])
{
    ts_vec along = ts_unit((ts_vec){line[1].x - line[0].x, line[1].y - line[0].y, 0});
    for (int i = 0; i < 4; i++) {
        double reach = i < 2 ? TS_APRON : -TS_APRON;
        ts_extent_widen(
            box, (ts_point){line[i % 2].x - reach * along.y, line[i % 2].y + reach * along.x});
    }
}

static ts_extent extent_of(const ts_building *building, int sheet)
{
    bool is_storey = sheet < building->storey_count;
    ts_extent box = is_storey ? ts_plan_extent(building->plans[sheet]) : TS_NO_EXTENT;
    for (int i = 0; i < building->stair_count; i++)
        for (int end = TS_FOOT; end <= TS_HEAD; end++)
            if (sheet == (is_storey ? ts_flight_storey(&building->flights[i], end)
                                    : building->storey_count + i))
                cover_end(&box, building->flights[i].ends[end]);
    return box;
}

double ts_sheets_area(const ts_building *building)
{
    double area = 0;
    for (int i = 0; i < building->storey_count + building->stair_count; i++) {
        ts_extent box = extent_of(building, i);
        area += (box.most.x - box.least.x + 2 * MARGIN) * (box.most.y - box.least.y + 2 * MARGIN);
    }
    return area;
}

/* The highest storey first, each followed by the flights that lead down from it. */
static void list_in_order(const ts_building *building, int *order)
{
    int ranked[TS_MAX_STOREYS] = {0};
    for (int i = 0; i < building->storey_count; i++) {
        int place = i;
        for (; place > 0 &&
               building->storeys[ranked[place - 1]].elevation < building->storeys[i].elevation;
             place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = i;
    }
    for (int i = 0; i < building->storey_count; i++) {
        *order++ = ranked[i];
        for (int stair = 0; stair < building->stair_count; stair++)
            if (building->flights[stair].stair.upper == ranked[i])
                *order++ = building->storey_count + stair;
    }
}

/* The cells that a sheet needs, counted from the plan's origin with y downwards. */
static ts_extent cells_of(const ts_building *building, int sheet, double cell)
{
    ts_extent box = extent_of(building, sheet);
    double block = ts_sheets_block(cell);
    double margin = fmax(MARGIN, MARGIN_CELLS * cell) - 1e-6;
    double side = block * cell;
    return (ts_extent){
        {floor((box.least.x - margin) / side) * block,
         floor((-box.most.y - margin) / side) * block},
        {ceil((box.most.x + margin) / side) * block, ceil((margin - box.least.y) / side) * block}};
}

/* Like words on a page. */
ts_point ts_sheets_arrange(const ts_building *building, double cell, ts_sheet *sheets)
{
    int order[TS_MAX_SHEETS] = {0};
    list_in_order(building, order);
    double widest = fmin(sqrt(ATLAS_SHAPE * ts_sheets_area(building)) / cell, TS_MAX_MAP_SIDE);
    ts_point size = {0, 0};
    ts_point next = {0, 0};
    for (int i = 0; i < building->storey_count + building->stair_count; i++) {
        ts_extent box = cells_of(building, order[i], cell);
        ts_point span = {box.most.x - box.least.x, box.most.y - box.least.y};
        /* A flight stays beside its storey if it can. */
        double end =
            order[i] < building->storey_count ? widest : fmin(1.5 * widest, TS_MAX_MAP_SIDE);
        if (next.x > 0 && next.x + span.x > end)
            next = (ts_point){0, size.y};
        size = (ts_point){fmax(size.x, next.x + span.x), fmax(size.y, next.y + span.y)};
        if (sheets && size.x <= TS_MAX_MAP_SIDE && size.y <= TS_MAX_MAP_SIDE)
            sheets[order[i]] = (ts_sheet){
                {(int)next.x, (int)next.y, (int)span.x, (int)span.y},
                .shift = {(next.x - box.least.x) * cell, (next.y - box.least.y) * cell, 0}};
        next.x += span.x;
    }
    return size;
}
