/*
 * A walker counts once at a line or a door, either way, however it is jostled to and fro there. It
 * can count again once it has been well away. Its field LINES has two bits for each of the first
 * lines: one for having been counted there, and one for crossing it in this tick. Above those, it
 * has slots for the latest other lines at which it was counted.
 */
#include "models/crowd/measures/counts.h"

#include "models/crowd/board.h"
#include "models/crowd/floor/stairs.h"

#define WELL_AWAY 2.0

enum {
    FIRST_SLOT = 2 * COUNTED_LINES, /* bits */
    SLOT_BITS = 11,
    SLOTS = 4,
    SLOT_MASK = (1 << SLOT_BITS) - 1,
    JUST_CROSSED = 1 << (SLOT_BITS - 1), /* the rest of a slot is the line's number; 0 if empty */
};

static uint64_t bits_of(double field)
{
    return (uint64_t)crowd_clamp(field, 0, 0x1p50 - 1);
}

static uint64_t crossing_bit(int line)
{
    return UINT64_C(1) << (line + COUNTED_LINES);
}

static int slot_of(uint64_t slots, int index)
{
    return (int)(slots >> (index * SLOT_BITS) & SLOT_MASK);
}

static bool crosses(const ts_area *line, ts_vec at, ts_vec move)
{
    return ts_area_crossing(line, at, ts_add(at, move)) != 0;
}

static bool has_slot_for(uint64_t slots, int line)
{
    for (int i = 0; i < SLOTS; i++)
        if ((slot_of(slots, i) & ~JUST_CROSSED) == line)
            return true;
    return false;
}

static uint64_t next_slots(const crowd_floor *floor, ts_vec at, ts_vec move, uint64_t before)
{
    uint64_t slots = 0;
    for (int i = SLOTS - 1; i >= 0; i--) {
        int line = slot_of(before, i) & ~JUST_CROSSED;
        if (line > 0 && line < floor->line_count &&
            crowd_is_near_line(floor->lines[line].shape, at, WELL_AWAY))
            slots = slots << SLOT_BITS | (uint64_t)line;
    }
    double reach = fabs(move.x) + fabs(move.y);
    for (int line = COUNTED_LINES; line < floor->line_count; line++)
        if (crowd_is_near_line(floor->lines[line].shape, at, reach) && !has_slot_for(slots, line) &&
            crosses(floor->lines[line].shape, at, move))
            slots = slots << SLOT_BITS | (uint64_t)line | JUST_CROSSED;
    return slots & ((UINT64_C(1) << SLOTS * SLOT_BITS) - 1);
}

void crowd_note_lines(const ts_context *context, ts_agent *self, ts_vec move)
{
    const crowd_floor *floor = context->prepared;
    if (floor->line_count == 0)
        return;
    uint64_t before = bits_of(self->field[LINES]);
    ts_vec at = crowd_seen_from_storey(floor, self->position);
    uint64_t now = next_slots(floor, at, move, before >> FIRST_SLOT) << FIRST_SLOT;
    for (int i = 0; i < floor->line_count && i < COUNTED_LINES; i++) {
        uint64_t bit = UINT64_C(1) << i;
        if (!crowd_is_near_line(floor->lines[i].shape, at, WELL_AWAY))
            continue;
        if (before & bit)
            now |= bit;
        else if (crosses(floor->lines[i].shape, at, move))
            now |= bit | crossing_bit(i);
    }
    self->field[LINES] = (double)now;
}

void crowd_tally_passages(const ts_context *context, const ts_agents *agents, double *exits,
                          double *lines)
{
    const crowd_floor *floor = context->prepared;
    for (size_t i = 0; floor->exit_count > 0 && i < agents->count; i++)
        if (agents->action[i] == ARRIVING)
            exits[(int)crowd_clamp(agents->field[STREAM][i], 0, COUNTED_EXITS - 1)]++;
    for (size_t i = 0; floor->line_count > 0 && i < agents->count; i++) {
        uint64_t bits = bits_of(agents->field[LINES][i]);
        for (int line = 0; line < COUNTED_LINES; line++)
            lines[line] += (bits & crossing_bit(line)) != 0;
        lines[COUNTED_LINES] += (slot_of(bits >> FIRST_SLOT, 0) & JUST_CROSSED) != 0;
    }
}

static void count_at(const ts_context *context, crowd_count *count, double people)
{
    count->last = crowd_seconds(context);
    count->first = count->people == 0 ? count->last : count->first;
    count->people += people;
}

/* There are too few tallies for these, so they take a look at everyone. */
static void count_later_ones(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    ts_agents all = ts_everyone(context, 0);
    crowd_place *places = crowd_ledger_edit(context)->places;
    for (size_t i = 0; i < all.count; i++) {
        double exit = crowd_clamp(all.field[STREAM][i], 0, floor->exit_count);
        if (all.action[i] == ARRIVING && exit >= COUNTED_EXITS - 1)
            count_at(context, &places[(int)exit].count, 1);
        for (int index = 0; index < SLOTS; index++) {
            int line = slot_of(bits_of(all.field[LINES][i]) >> FIRST_SLOT, index) - JUST_CROSSED;
            if (line > 0 && line < floor->line_count)
                count_at(context, &places[crowd_place_of(floor, floor->lines[line].area)].count, 1);
        }
    }
}

void crowd_count_passages(ts_context *context, const double *exits, const double *lines)
{
    const crowd_floor *floor = context->prepared;
    for (int i = 0; i < COUNTED_EXITS; i++) {
        if (exits[i] == 0)
            continue;
        ((crowd_board *)ts_blackboard_edit(context))->left_by[i] += exits[i];
        if (floor->has_ledger && i < COUNTED_EXITS - 1 && i < floor->exit_count)
            count_at(context, &crowd_ledger_edit(context)->places[i].count, exits[i]);
    }
    for (int i = 0; i < COUNTED_LINES; i++)
        if (lines[i] > 0)
            count_at(context, &((crowd_board *)ts_blackboard_edit(context))->lines[i], lines[i]);
    if (floor->has_ledger && exits[COUNTED_EXITS - 1] + lines[COUNTED_LINES] > 0)
        count_later_ones(context);
}

static void report_count(ts_context *context, const char *name, const crowd_count *count)
{
    ts_report_place(context, name, "people", count->people);
    ts_report_place(context, name, "flow", crowd_flow_of(count));
    ts_report_place(context, name, "first", count->people > 0 ? crowd_rounded(count->first) : NAN);
    ts_report_place(context, name, "last", count->people > 0 ? crowd_rounded(count->last) : NAN);
}

static void report_state(ts_context *context, const char *name, int place)
{
    if (!crowd_has_openings(context))
        return;
    crowd_state state = crowd_ledger_of(context)->places[place].state;
    ts_report_place(context, name, "open", state.access == OPEN);
    ts_report_place(context, name, "rate", state.rate < INFINITY ? state.rate : NAN);
}

void crowd_report_passages(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    const crowd_board *board = ts_blackboard(context);
    const crowd_ledger *ledger = crowd_ledger_of(context);
    for (int i = 0; i < floor->exit_count; i++) {
        if (floor->has_ledger)
            report_count(context, floor->exits[i].name, &ledger->places[i].count);
        else if (i < COUNTED_EXITS - 1 || floor->exit_count <= COUNTED_EXITS)
            ts_report_place(context, floor->exits[i].name, "people", board->left_by[i]);
        report_state(context, floor->exits[i].name, i);
    }
    for (int i = 0; i < floor->line_count; i++) {
        const char *name = floor->lines[i].shape->name;
        int place = crowd_place_of(floor, floor->lines[i].area);
        report_count(context, name,
                     i < COUNTED_LINES ? &board->lines[i] : &ledger->places[place].count);
        if (i >= floor->measuring_count)
            report_state(context, name, place);
    }
}
