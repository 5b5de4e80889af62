/*
 * The blackboard: what a run keeps about the whole crowd. It is a crowd_board and
 * then, without pointers since checkpoints hold it:
 *
 *   for each area      how many its source has let in
 *   for each square    its records of density and delay
 *   for each node      each route's distance and the exit ahead, if routes change during the run
 *
 * It counts in the hash, so older scenarios have the rest only if the floor `has_ledger`:
 *
 *   a crowd_ledger
 *   for each square    the seconds for which it has been jammed
 *   for each node      the usual ways, as on the floor but round the closed doors; if there are
 * doors
 */
#ifndef TS_MODELS_CROWD_BOARD_H
#define TS_MODELS_CROWD_BOARD_H

#include "models/crowd/floor/floor.h"

typedef struct crowd_count {
    double people, first, last; /* and the times of the first and the latest */
} crowd_count;

static inline double crowd_flow_of(const crowd_count *count)
{
    double span = count->last - count->first;
    return span >= 1 ? (count->people - 1) / span : NAN;
}

/* Keeps a time such as 16.15 short. */
static inline double crowd_rounded(double seconds)
{
    return round(seconds * 1e6) / 1e6;
}

typedef struct crowd_board {
    double left_by[COUNTED_EXITS];
    crowd_count lines[COUNTED_LINES];
    double density_samples, peak_density;
    uint64_t rerouted; /* not 0 while the routes below hold */
} crowd_board;

enum {
    MOST_TURNS = 64
};
enum {
    OPEN,
    DUE, /* to open later */
    SHUT,
};

typedef struct crowd_state {
    double rate;
    int64_t access;
} crowd_state;

/* An exit or an area: see crowd_place_of. */
typedef struct crowd_place {
    crowd_count count; /* of a room: those at the start, and when the last left */
    double inside, peak, jam_time;
    crowd_state state;
    double next_turn; /* when an opening with a rate lets the next one through */
} crowd_place;

typedef struct crowd_ledger {
    int64_t closed, doors_due;          /* how many places are */
    uint64_t detoured;                  /* not 0 once the usual ways below hold */
    uint64_t first_loss, end_of_losses; /* the squares outside this run have none */
    uint64_t turn_count;
    uint32_t turns[MOST_TURNS]; /* the ids of those who are given a turn in this tick */
    crowd_place places[];
} crowd_ledger;

typedef struct crowd_square {
    float peak, sum; /* of the density */
    float loss;      /* the share of their speed that walkers have lately lost there */
} crowd_square;

/* A route's grids. `door` is the exit ahead, and is there only for a route with a choice of exits.
 */
typedef struct crowd_way {
    float *distance, *stream;
    uint8_t *door;
} crowd_way;

static inline size_t crowd_square_count(const crowd_floor *floor)
{
    return (size_t)floor->square_columns * (size_t)floor->square_rows;
}

static inline size_t crowd_square_in(const crowd_floor *floor, int column, int row)
{
    return (size_t)row * (size_t)floor->square_columns + (size_t)column;
}

/* Whether the ledger says which exits and doors are open. */
static inline bool crowd_has_openings(const ts_context *context)
{
    return ((const crowd_floor *)context->prepared)->has_openings;
}

/* Like strchr, these give a pointer that may be written through if the board may be. */

static inline double *crowd_board_admitted(const crowd_board *board)
{
    return (double *)(board + 1);
}

static inline crowd_square *crowd_board_squares(const crowd_floor *floor, const crowd_board *board)
{
    return (crowd_square *)(crowd_board_admitted(board) + floor->area_count);
}

/* Of grids that lie as the routes' distances, then so many streams, and then the exits ahead. */
static inline crowd_way crowd_way_in(const crowd_floor *floor, float *grids, int streams, int route)
{
    size_t nodes = crowd_node_count(floor);
    uint8_t *doors = (uint8_t *)(grids + (size_t)(floor->route_count + streams) * nodes);
    return (crowd_way){grids + (size_t)route * nodes,
                       streams > 0 ? grids + (size_t)(floor->route_count + route) * nodes : NULL,
                       crowd_door_grid(floor, doors, route)};
}

static inline size_t crowd_ways_size(const crowd_floor *floor, int streams)
{
    return crowd_node_count(floor) * ((size_t)(floor->route_count + streams) * sizeof(float) +
                                      crowd_door_grid_count(&floor->routes));
}

static inline crowd_way crowd_board_way(const crowd_floor *floor, const crowd_board *board,
                                        int route)
{
    float *first = (float *)(crowd_board_squares(floor, board) + crowd_square_count(floor));
    return crowd_way_in(floor, first, 0, route);
}

static inline size_t crowd_board_size_before_ledger(const ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    bool reroutes = crowd_follows_queues(context->params) || floor->has_openings;
    size_t size = sizeof(crowd_board) + (size_t)floor->area_count * sizeof(double) +
                  crowd_square_count(floor) * sizeof(crowd_square) +
                  (reroutes ? crowd_ways_size(floor, 0) : 0);
    return floor->has_ledger ? (size + 7) / 8 * 8 : size;
}

static inline const crowd_ledger *crowd_ledger_of(const ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    return (const crowd_ledger *)((const char *)ts_blackboard(context) + floor->ledger_offset);
}

static inline crowd_ledger *crowd_ledger_edit(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    return (crowd_ledger *)((char *)ts_blackboard_edit(context) + floor->ledger_offset);
}

static inline float *crowd_ledger_jams(const crowd_floor *floor, const crowd_ledger *ledger)
{
    return (float *)(ledger->places + crowd_place_count(floor));
}

static inline int crowd_stream_count(const crowd_floor *floor)
{
    return floor->stream[0] ? floor->route_count : 0;
}

static inline crowd_way crowd_ledger_way(const crowd_floor *floor, const crowd_ledger *ledger,
                                         int route)
{
    float *first = crowd_ledger_jams(floor, ledger) + crowd_square_count(floor);
    return crowd_way_in(floor, first, crowd_stream_count(floor), route);
}

/* Without streams, nothing reads the usual ways. */
static inline bool crowd_keeps_detours(const crowd_floor *floor)
{
    return floor->doorway && floor->stream[0];
}

static inline size_t crowd_board_size(const ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    if (floor->coarse)
        return 0;
    size_t size = crowd_board_size_before_ledger(context);
    if (!floor->has_ledger)
        return size;
    size += sizeof(crowd_ledger) + (size_t)crowd_place_count(floor) * sizeof(crowd_place) +
            crowd_square_count(floor) * sizeof(float);
    return size + (crowd_keeps_detours(floor) ? crowd_ways_size(floor, floor->route_count) : 0);
}

#endif
