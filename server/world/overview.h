/* Questions about a whole world, between ticks, whose answers stay small however large it is. Over
 * ranks each answers for its own tiles, and rank 0 adds the answers up. */
#ifndef TS_WORLD_OVERVIEW_H
#define TS_WORLD_OVERVIEW_H

#include <tileswarm/world.h>

/* Of a rectangle, which holds them. Places are compared as floats, which is how the page gets them.
 */
typedef struct ts_edges {
    double left, top, right, bottom;
} ts_edges;

#define TS_EVERYWHERE ((ts_edges){-INFINITY, -INFINITY, INFINITY, INFINITY})

/* A grid that starts at the top left corner. Its last squares take whatever lies beyond them. */
typedef struct ts_squares {
    ts_edges edges;
    double side;
    int columns, rows;
} ts_squares;

/* Adds each agent within the edges to `counts`: kind by kind, and then row by row. */
void ts_world_count_agents(const ts_world *world, ts_squares squares, uint32_t *counts);

/* Adds each death of the last tick to `counts`, row by row. */
void ts_world_count_deaths(const ts_world *world, ts_squares squares, float *counts);

typedef struct ts_search {
    ts_edges edges;
    ts_kinds kinds;
    size_t most; /* agents; once it has found more, the search may stop */
} ts_search;

typedef struct ts_found {
    size_t agents, tiles;
} ts_found;

/* Lists the tiles that hold such agents, in reading order. `tiles` needs room for one more than the
 * world has. */
ts_found ts_world_search(const ts_world *world, ts_search search, uint32_t *tiles);

/* A follower's answer to TS_OVERVIEW. */
void ts_reply_overview(const ts_world *world, const void *asked);

#endif
