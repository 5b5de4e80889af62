/* The squares that a rectangle touches. They count from the world's corner, and grow by doubling,
 * so that a heat map holds still while the view pans and zooms. */
#ifndef TS_LIVE_WINDOW_H
#define TS_LIVE_WINDOW_H

#include "live/command.h"

enum {
    TS_WIDEST_GRID = 128 /* squares of a heat map that fit across a view; it may touch one more */
};

typedef struct ts_window {
    int block; /* the finest squares along one of these */
    double cell;
    int column, row, columns, rows;
} ts_window;

/* The part of a view that lies within the world. The others take only such a rectangle. */
ts_rect ts_clip_to_world(ts_rect rect, const ts_layout *layout);

ts_window ts_window_over(ts_rect rect, double finest, int widest, const ts_layout *layout);

/* The one in which agents are counted. */
ts_window ts_density_window(ts_rect rect, const ts_layout *layout);

ts_rect ts_window_rect(ts_window window);

#endif
