#include "live/history.h"

void ts_history_restart(ts_history *history, uint64_t stride)
{
    history->end = (ts_history_mark){history->end.epoch + 1, 0};
    history->stride = stride;
}

bool ts_history_wants(const ts_history *history, uint64_t tick)
{
    int count = history->end.count;
    return count == 0 || tick >= history->rows[count - 1].tick + history->stride;
}

void ts_history_add(ts_history *history, const ts_history_row *row)
{
    if (history->end.count == TS_HISTORY_ROWS) {
        ts_history_restart(history, history->stride * 2);
        for (int i = 0; i < TS_HISTORY_ROWS; i += 2)
            history->rows[history->end.count++] = history->rows[i];
    }
    history->rows[history->end.count++] = *row;
}

void ts_history_branch(ts_history *history, uint64_t tick)
{
    history->end.epoch++;
    while (history->end.count > 0 && history->rows[history->end.count - 1].tick > tick)
        history->end.count--;
}

int ts_history_kept(const ts_history *history, ts_history_mark mark)
{
    return mark.epoch == history->end.epoch ? mark.count : 0;
}

void ts_history_copy(ts_history *copy, const ts_history *history)
{
    for (int i = ts_history_kept(history, copy->end); i < history->end.count; i++)
        copy->rows[i] = history->rows[i];
    copy->end = history->end;
    copy->stride = history->stride;
}
