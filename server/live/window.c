#include "live/window.h"

#include "live/raster.h"

ts_rect ts_clip_to_world(ts_rect rect, const ts_layout *layout)
{
    return (ts_rect){
        fmin(fmax(rect.left, 0), layout->width), fmin(fmax(rect.top, 0), layout->height),
        fmin(fmax(rect.right, 0), layout->width), fmin(fmax(rect.bottom, 0), layout->height)};
}

ts_window ts_window_over(ts_rect rect, double finest, int widest, const ts_layout *layout)
{
    ts_window w = {.block = 1, .cell = finest};
    while (fmax(rect.right - rect.left, rect.bottom - rect.top) > w.cell * (widest + 1e-6)) {
        w.block *= 2;
        w.cell *= 2;
    }
    int across = (int)fmax(1, ceil(layout->width / w.cell - 1e-6));
    int down = (int)fmax(1, ceil(layout->height / w.cell - 1e-6));
    w.column = ts_square_at(rect.left, w.cell, across);
    w.row = ts_square_at(rect.top, w.cell, down);
    w.columns = ts_square_at(rect.right, w.cell, across) - w.column + 1;
    w.rows = ts_square_at(rect.bottom, w.cell, down) - w.row + 1;
    return w;
}

ts_window ts_density_window(ts_rect rect, const ts_layout *layout)
{
    double finest = layout->cell > 0 ? layout->cell : layout->tile / ceil(64.0 / layout->arity + 2);
    return ts_window_over(rect, finest, TS_WIDEST_GRID, layout);
}

ts_rect ts_window_rect(ts_window window)
{
    return (ts_rect){window.column * window.cell, window.row * window.cell,
                     (window.column + window.columns) * window.cell,
                     (window.row + window.rows) * window.cell};
}
