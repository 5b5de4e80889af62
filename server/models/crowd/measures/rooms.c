#include "models/crowd/measures/rooms.h"

#include "models/crowd/board.h"

#define JAM_SPEED 0.25 /* m/s */
#define JAM_SHARE 0.5  /* of its wanted speed, so that a slow walker on stairs is no jam */

static bool is_room(const ts_area *area)
{
    return area->role == TS_AREA_START || area->role == TS_AREA_ZONE;
}

bool crowd_is_jammed(const ts_agents *all, size_t walker)
{
    double headway = all->field[HEADWAY][walker];
    return all->field[STREAM][walker] != NO_STREAM && all->action[walker] != REACTING &&
           all->action[walker] != TRAPPED && all->action[walker] != ARRIVING &&
           headway < JAM_SPEED && headway < JAM_SHARE * all->field[TOP_SPEED][walker];
}

static void look_into(const ts_context *context, const ts_area *area, const ts_agents *all,
                      double seconds, crowd_place *room)
{
    double inside = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (all->x[i] < area->least.x || all->x[i] > area->most.x || all->action[i] == ARRIVING ||
            !ts_area_contains(area, (ts_vec){all->x[i], all->y[i], 0}))
            continue;
        inside++;
        room->jam_time += crowd_is_jammed(all, i) ? seconds : 0;
    }
    if (context->tick == 0)
        room->count.people = inside;
    if (inside == 0 && room->inside > 0)
        room->count.last = crowd_seconds(context);
    room->inside = inside;
    room->peak = fmax(room->peak, inside);
}

void crowd_record_rooms(ts_context *context, const ts_agents *all, double seconds)
{
    const crowd_floor *floor = context->prepared;
    crowd_place *places = crowd_ledger_edit(context)->places;
    for (int i = 0; i < floor->area_count; i++)
        if (is_room(ts_area_at(context, i)))
            look_into(context, ts_area_at(context, i), all, seconds,
                      &places[crowd_place_of(floor, i)]);
}

void crowd_report_rooms(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    for (int i = 0; floor->has_ledger && i < floor->area_count; i++) {
        const ts_area *area = ts_area_at(context, i);
        if (!is_room(area))
            continue;
        const crowd_place *room = &crowd_ledger_of(context)->places[crowd_place_of(floor, i)];
        ts_report_place(context, area->name, "people", room->count.people);
        ts_report_place(context, area->name, "inside", room->inside);
        ts_report_place(context, area->name, "peak", room->peak);
        ts_report_place(context, area->name, "cleared",
                        room->inside > 0 ? NAN : crowd_rounded(room->count.last));
        ts_report_place(context, area->name, "jam_time", crowd_rounded(room->jam_time));
    }
}
