/*
 * A walker's SHEET is where it began its last turn: 1 + a storey, or -1 - a stair; and 0 before its
 * first. Its LAST_STOREY is 1 + the last storey that it stood on, negated once it has come there by
 * a stair. So one who is jostled onto the first step and back has not used the stair.
 */
#include "models/crowd/measures/storeys.h"

#include "models/crowd/board.h"

#include <string.h>

typedef struct storey_record {
    double people;           /* who started on it */
    double cleared, emptied; /* when the latest of those left it, and the latest of anyone */
} storey_record;

typedef struct stair_record {
    crowd_count passed;
    double up;
} stair_record;

static const crowd_stairs *stairs_of(const ts_context *context)
{
    return ((const crowd_floor *)context->prepared)->stairs;
}

static size_t records_start(const ts_context *context)
{
    return (crowd_board_size(context) + 7) / 8 * 8;
}

size_t crowd_size_with_storeys(const ts_context *context)
{
    const crowd_stairs *stairs = stairs_of(context);
    if (!stairs)
        return crowd_board_size(context);
    return records_start(context) + (size_t)stairs->storey_count * sizeof(storey_record) +
           (size_t)stairs->stair_count * sizeof(stair_record);
}

static storey_record *storey_records(const ts_context *context, const void *board)
{
    return (storey_record *)((char *)board + records_start(context));
}

static stair_record *stair_records(const ts_context *context, const void *board)
{
    return (stair_record *)(storey_records(context, board) + stairs_of(context)->storey_count);
}

static int sheet_at(const ts_context *context, double x, double y)
{
    ts_footing footing = ts_footing_at(context, (ts_vec){x, y, 0});
    return footing.stair < 0 ? 1 + footing.storey : -1 - footing.stair;
}

void crowd_note_sheet(const ts_context *context, ts_agent *self)
{
    double *field = self->field;
    int sheet = sheet_at(context, self->position.x, self->position.y);
    if (sheet > 0 && sheet != fabs(field[LAST_STOREY]))
        field[LAST_STOREY] = field[SHEET] == 0 ? sheet : -sheet;
    field[SHEET] = sheet;
}

double crowd_tally_sheets(const ts_context *context, const ts_agents *agents)
{
    double count = 0;
    for (size_t i = 0; i < agents->count; i++)
        count += agents->action[i] == ARRIVING ||
                 agents->field[SHEET][i] != sheet_at(context, agents->x[i], agents->y[i]);
    return count;
}

static void count_on_stair(const ts_context *context, void *board, int stair, int storey)
{
    stair_record *record = &stair_records(context, board)[stair];
    record->passed.last = crowd_seconds(context);
    record->passed.first = record->passed.people == 0 ? record->passed.last : record->passed.first;
    record->passed.people++;
    record->up += ts_stair_at(context, stair)->upper == storey;
}

void crowd_count_on_storeys(ts_context *context)
{
    const crowd_stairs *stairs = stairs_of(context);
    ts_agents all = ts_everyone(context, 0);
    void *board = ts_blackboard_edit(context);
    for (size_t i = 0; board && i < all.count; i++) {
        int was = (int)crowd_clamp(all.field[SHEET][i], -stairs->stair_count, stairs->storey_count);
        int now = sheet_at(context, all.x[i], all.y[i]);
        double last = all.field[LAST_STOREY][i];
        if (was == 0 && now > 0)
            storey_records(context, board)[now - 1].people++;
        if (was < 0 && now > 0 && now != fabs(last))
            count_on_stair(context, board, -1 - was, now - 1);
        if (was > 0 && (now != was || all.action[i] == ARRIVING)) {
            storey_record *record = &storey_records(context, board)[was - 1];
            record->emptied = crowd_seconds(context);
            record->cleared = last > 0 ? record->emptied : record->cleared;
        }
    }
}

/* A storey that still holds such people has no time. */
static void withhold_times(ts_context *context, storey_record *records)
{
    ts_agents all = ts_everyone(context, 0);
    for (size_t i = 0; i < all.count; i++) {
        int sheet = sheet_at(context, all.x[i], all.y[i]);
        if (sheet < 0 || all.action[i] == ARRIVING)
            continue;
        records[sheet - 1].emptied = NAN;
        if (all.field[LAST_STOREY][i] == sheet || all.field[SHEET][i] == 0)
            records[sheet - 1].cleared = NAN;
    }
}

void crowd_report_storeys(ts_context *context)
{
    const crowd_stairs *stairs = stairs_of(context);
    const void *board = ts_blackboard(context);
    size_t size = (size_t)stairs->storey_count * sizeof(storey_record);
    storey_record *records = ts_scratch(context, size);
    if (!records)
        return;
    withhold_times(context, memcpy(records, storey_records(context, board), size));
    for (int i = 0; i < stairs->storey_count; i++) {
        const char *name = ts_storey_at(context, i)->name;
        ts_report_place(context, name, "people", records[i].people);
        ts_report_place(context, name, "cleared", crowd_rounded(records[i].cleared));
        ts_report_place(context, name, "emptied", crowd_rounded(records[i].emptied));
    }
    for (int i = 0; i < stairs->stair_count; i++) {
        const char *name = ts_stair_at(context, i)->name;
        const stair_record *record = &stair_records(context, board)[i];
        const crowd_count *passed = &record->passed;
        double unused = passed->people > 0 ? 0 : NAN;
        ts_report_place(context, name, "people", passed->people);
        ts_report_place(context, name, "down", passed->people - record->up);
        ts_report_place(context, name, "up", record->up);
        ts_report_place(context, name, "flow", crowd_flow_of(passed));
        ts_report_place(context, name, "first", crowd_rounded(passed->first) + unused);
        ts_report_place(context, name, "last", crowd_rounded(passed->last) + unused);
    }
}
