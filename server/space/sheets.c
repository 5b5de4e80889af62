#include "space/sheets.h"

#define MARGIN 0.5        /* m, of wall around a sheet */
#define MARGIN_CELLS 3    /* or more, if cells are coarse */
#define ATLAS_SHAPE 4     /* at most this many times as wide as high, if it had no gaps */
#define LANDING_SHARE 0.4 /* of a storey's area; a smaller storey is laid beside it */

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

typedef struct piece {
    int sheet;
    ts_extent cells;
    ts_point place; /* in its group */
} piece;

static ts_point span_of(const piece *it)
{
    return (ts_point){it->cells.most.x - it->cells.least.x, it->cells.most.y - it->cells.least.y};
}

static double area_of(const piece *it)
{
    return span_of(it).x * span_of(it).y;
}

/* A storey, with the flights and landings after it in columns to its right. Returns how many pieces
 * that is. */
static int lay_group(const ts_building *building, piece *pieces, int most, ts_point *size)
{
    *size = span_of(pieces);
    ts_point next = {size->x, 0};
    int count = 1;
    for (; count < most; count++) {
        piece *it = &pieces[count];
        if (it->sheet < building->storey_count && area_of(it) > LANDING_SHARE * area_of(pieces))
            break;
        if (next.y > 0 && next.y + span_of(it).y > size->y)
            next = (ts_point){size->x, 0};
        it->place = next;
        next.y += span_of(it).y;
        *size = (ts_point){fmax(size->x, next.x + span_of(it).x), fmax(size->y, next.y)};
    }
    return count;
}

static ts_sheet sheet_of(const piece *it, ts_point group, double cell)
{
    ts_point at = {group.x + it->place.x, group.y + it->place.y};
    return (ts_sheet){
        {(int)at.x, (int)at.y, (int)span_of(it).x, (int)span_of(it).y},
        .shift = {(at.x - it->cells.least.x) * cell, (at.y - it->cells.least.y) * cell, 0}};
}

/* The groups go like words on a page. */
ts_point ts_sheets_arrange(const ts_building *building, double cell, ts_sheet *sheets)
{
    int count = building->storey_count + building->stair_count;
    int order[TS_MAX_SHEETS] = {0};
    piece pieces[TS_MAX_SHEETS];
    list_in_order(building, order);
    for (int i = 0; i < count; i++)
        pieces[i] = (piece){order[i], .cells = cells_of(building, order[i], cell)};

    double widest = fmin(sqrt(ATLAS_SHAPE * ts_sheets_area(building)) / cell, TS_MAX_MAP_SIDE);
    ts_point size = {0, 0};
    ts_point next = {0, 0};
    for (int first = 0; first < count;) {
        ts_point span;
        int end = first + lay_group(building, pieces + first, count - first, &span);
        if (next.x > 0 && next.x + span.x > widest)
            next = (ts_point){0, size.y};
        size = (ts_point){fmax(size.x, next.x + span.x), fmax(size.y, next.y + span.y)};
        for (; first < end; first++)
            if (sheets && size.x <= TS_MAX_MAP_SIDE && size.y <= TS_MAX_MAP_SIDE)
                sheets[order[first]] = sheet_of(&pieces[first], next, cell);
        next.x += span.x;
    }
    return size;
}
