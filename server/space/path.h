/* Shortest paths on a map: eight directions, a diagonal costing sqrt(2), no cutting of corners. */
#ifndef TS_SPACE_PATH_H
#define TS_SPACE_PATH_H

#include "space/map.h"

typedef struct ts_cell {
    int column, row;
} ts_cell;

typedef struct ts_path {
    const ts_cell *cells; /* start to goal, both included; valid until the finder's next search */
    int count;            /* 0 if there is no path */
    double length;        /* in cells */
} ts_path;

/* One thread's working memory. It grows with the area searched, not with the map, and is reused. */
typedef struct ts_pathfinder ts_pathfinder;

ts_pathfinder *ts_pathfinder_create(void);
void ts_pathfinder_destroy(ts_pathfinder *finder); /* NULL is allowed */

/* Finds a shortest path of at most `longest` cells, which may be INFINITY. The choice among equal
 * paths does not depend on earlier searches. False only when memory runs out. */
bool ts_path_find(ts_pathfinder *finder, const ts_map *map, ts_cell start, ts_cell goal,
                  double longest, ts_path *path);

#endif
