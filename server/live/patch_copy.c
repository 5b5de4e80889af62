#include "live/patch_copy.h"

enum {
    SAMPLES_A_SIDE = 4
};

bool ts_patch_copy_take(ts_patch_copy *copy, int patch, const ts_simulation *simulation)
{
    if (ts_is_fresh(&copy->freshness, &simulation->state))
        return true;
    double began = ts_clock_seconds();
    copy->grid = ts_world_patch_grid(simulation->world);
    size_t count = (size_t)copy->grid.columns * (size_t)copy->grid.rows;
    double *values = ts_buffer_reserve(&copy->values, count * sizeof *values);
    ts_error error;
    bool taken = values && ts_world_get_patches(simulation->world, patch, values, &error);
    copy->freshness = taken ? ts_fresh_since(began, &simulation->state) : (ts_freshness){0};
    return taken;
}

static double value_of(const ts_patch_copy *copy, int column, int row)
{
    const double *values = copy->values.data;
    return values[(size_t)row * (size_t)copy->grid.columns + (size_t)column];
}

double ts_patch_copy_at(const ts_patch_copy *copy, ts_vec at)
{
    const ts_patch_grid *grid = &copy->grid;
    return value_of(copy, ts_square_at(at.x, grid->side, grid->columns),
                    ts_square_at(at.y, grid->side, grid->rows));
}

double ts_patch_copy_mean(const ts_patch_copy *copy, int block, int column, int row)
{
    int step = block > SAMPLES_A_SIDE ? block / SAMPLES_A_SIDE : 1;
    double sum = 0;
    int count = 0;
    for (int y = row * block; y < (row + 1) * block && y < copy->grid.rows; y += step)
        for (int x = column * block; x < (column + 1) * block && x < copy->grid.columns;
             x += step, count++)
            sum += value_of(copy, x, y);
    return count > 0 ? sum / count : NAN;
}
