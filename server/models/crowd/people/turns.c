/*
 * A walker's field TURN is 1 + the place at which it asks for a turn. Once it has been given one at
 * a door, the field is negative, and stays so until the walker has left that door behind.
 */
#include "models/crowd/people/turns.h"

#include "models/crowd/board.h"
#include "models/crowd/floor/openings.h"
#include "models/crowd/floor/stairs.h"

#define ASKING_RANGE 0.8 /* so that one who is given a turn at once need not slow down */
#define STANDING_RANGE 0.35
#define LEFT_BEHIND 1.0

/* ---- Opening and closing --------------------------------------------------------------------- */

static crowd_state state_by(const crowd_limits *limits, double now)
{
    if (now >= limits->until || limits->from == limits->until)
        return (crowd_state){limits->rate, SHUT};
    return (crowd_state){limits->rate, now < limits->from ? DUE : OPEN};
}

static crowd_state *wanted_states(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    int count = crowd_place_count(floor);
    crowd_state *states = ts_scratch(context, (size_t)count * sizeof *states);
    for (int place = 0; states && place < count; place++)
        states[place] = state_by(crowd_limits_of(floor, place), crowd_seconds(context));
    const char *rest = ((const crowd_params *)context->params)->doors;
    ts_error none;
    for (crowd_order order; states && crowd_next_order(context, &rest, &order, &none);) {
        states[order.place].access = order.rate == 0 ? SHUT : OPEN;
        if (order.rate > 0)
            states[order.place].rate = order.rate;
    }
    return states;
}

crowd_changes crowd_work_openings(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    const crowd_state *wanted = wanted_states(context);
    const crowd_ledger *ledger = crowd_ledger_of(context);
    crowd_changes changes = {false, false};
    for (int place = 0; wanted && place < crowd_place_count(floor); place++) {
        crowd_state was = ledger->places[place].state;
        if (was.access == wanted[place].access && was.rate == wanted[place].rate)
            continue;
        bool is_exit = place < crowd_place_of(floor, 0);
        *(is_exit ? &changes.exits : &changes.doors) |= was.access != wanted[place].access;
        crowd_ledger *edited = crowd_ledger_edit(context);
        edited->closed += (wanted[place].access != OPEN) - (was.access != OPEN);
        edited->doors_due += is_exit ? 0 : (wanted[place].access == DUE) - (was.access == DUE);
        edited->places[place].state = wanted[place];
        if (was.rate != wanted[place].rate)
            edited->places[place].next_turn = crowd_seconds(context);
    }
    return changes;
}

/* ---- Giving turns ---------------------------------------------------------------------------- */

static bool has_turn(const crowd_ledger *ledger, uint32_t id)
{
    for (uint64_t i = 0; i < ledger->turn_count && i < MOST_TURNS; i++)
        if (ledger->turns[i] == id)
            return true;
    return false;
}

/* Those who stand at the opening go first, by how long they have waited. */
static bool comes_before(const ts_agents *all, size_t a, size_t b)
{
    const double *waited = all->field[STALLED];
    if ((all->action[a] == HELD) != (all->action[b] == HELD))
        return all->action[a] == HELD;
    return waited[a] != waited[b] ? waited[a] > waited[b] : all->id[a] < all->id[b];
}

/* `all->count` for nobody. */
static size_t next_in_line(const ts_agents *all, const crowd_ledger *ledger, int place)
{
    size_t next = all->count;
    for (size_t i = 0; i < all->count; i++)
        if (all->field[TURN][i] == place + 1 && !has_turn(ledger, all->id[i]) &&
            (next == all->count || comes_before(all, i, next)))
            next = i;
    return next;
}

void crowd_give_turns(ts_context *context, bool anyone_asks)
{
    const crowd_params *p = context->params;
    const crowd_ledger *ledger = crowd_ledger_of(context);
    if (ledger->turn_count > 0)
        crowd_ledger_edit(context)->turn_count = 0;

    double now = crowd_seconds(context);
    ts_agents all = {0};
    for (int i = 0; anyone_asks && i < crowd_place_count(context->prepared); i++) {
        const crowd_place *place = &ledger->places[i];
        while (place->state.rate < INFINITY && place->state.access == OPEN &&
               place->next_turn <= now && ledger->turn_count < MOST_TURNS) {
            all = all.id ? all : ts_everyone(context, 0);
            size_t next = next_in_line(&all, ledger, i);
            if (next == all.count)
                break;
            crowd_ledger *edited = crowd_ledger_edit(context);
            edited->turns[edited->turn_count++] = all.id[next];
            /* A turn that fell due within the last tick is not lost to rounding. */
            edited->places[i].next_turn =
                fmax(place->next_turn, now - p->tick_seconds) + 1 / place->state.rate;
        }
    }
}

/* ---- A walker's part ------------------------------------------------------------------------- */

static int exit_of(const ts_context *context, const ts_agent *self)
{
    const crowd_floor *floor = context->prepared;
    return (int)crowd_clamp(self->field[STREAM], 0, floor->exit_count);
}

bool crowd_may_leave(const ts_context *context, ts_agent *self)
{
    if (!crowd_has_openings(context))
        return true;
    const crowd_ledger *ledger = crowd_ledger_of(context);
    int place = exit_of(context, self);
    crowd_state state = ledger->places[place].state;
    bool may =
        state.access == OPEN &&
        (state.rate == INFINITY || (self->field[TURN] == place + 1 && has_turn(ledger, self->id)));
    self->field[TURN] = may ? 0 : place + 1;
    return may;
}

/* The place of a door in the way that the walker may not pass as things stand; or -1. */
static int barring_door(const ts_context *context, const ts_agent *self, ts_vec move)
{
    const crowd_floor *floor = context->prepared;
    const crowd_ledger *ledger = crowd_ledger_of(context);
    ts_vec at = crowd_seen_from_storey(floor, self->position);
    ts_vec to = ts_add(at, move);
    int nearest = -1;
    double least = INFINITY;
    for (int i = floor->measuring_count; i < floor->line_count; i++) {
        int place = crowd_place_of(floor, floor->lines[i].area);
        crowd_state state = ledger->places[place].state;
        if (state.access == OPEN && (state.rate == INFINITY || self->field[TURN] == -place - 1))
            continue;
        const ts_area *door = floor->lines[i].shape;
        if (!crowd_is_near_line(door, at, fabs(move.x) + fabs(move.y)) ||
            !ts_area_crossing(door, at, to))
            continue;
        double distance = ts_length(crowd_offset_from(door, at));
        nearest = distance < least ? place : nearest;
        least = fmin(least, distance);
    }
    return nearest;
}

/* Takes up a turn that it has asked for, and forgets one that it has used or has no use for. */
static void review_turn(const ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_floor *floor = context->prepared;
    double *turn = &self->field[TURN];
    if (*turn > 0)
        *turn = has_turn(crowd_ledger_of(context), self->id) ? -*turn : 0;
    int area = (int)crowd_clamp(-*turn - 1 - crowd_place_of(floor, 0), -1, floor->area_count);
    const ts_area *door = ts_area_at(context, area);
    ts_vec offset =
        door ? crowd_offset_from(door, crowd_seen_from_storey(context->prepared, self->position))
             : heading;
    if (!door || (ts_length(offset) > LEFT_BEHIND && ts_dot(offset, heading) > 0))
        *turn = 0;
}

bool crowd_must_wait(const ts_context *context, ts_agent *self, ts_vec heading)
{
    const crowd_floor *floor = context->prepared;
    if (!crowd_has_openings(context))
        return false;
    review_turn(context, self, heading);
    int place = floor->doorway ? barring_door(context, self, ts_scale(heading, ASKING_RANGE)) : -1;
    if (place < 0 || crowd_ledger_of(context)->places[place].state.access == SHUT)
        return false;
    bool is_there = barring_door(context, self, ts_scale(heading, STANDING_RANGE)) == place;
    /* Of two doors close together, it first uses its turn at the nearer. */
    if (is_there || self->field[TURN] == 0)
        self->field[TURN] = place + 1;
    return is_there;
}

bool crowd_is_barred(const ts_context *context, ts_agent *self, ts_vec move)
{
    const crowd_floor *floor = context->prepared;
    int place = floor->doorway ? barring_door(context, self, move) : -1;
    if (place >= 0 && crowd_ledger_of(context)->places[place].state.access == OPEN)
        self->field[TURN] = place + 1;
    return place >= 0;
}

bool crowd_is_shut_in(const ts_context *context, const ts_agent *self)
{
    if (!crowd_has_openings(context))
        return false;
    const crowd_ledger *ledger = crowd_ledger_of(context);
    return ledger->doors_due > 0 || ledger->places[exit_of(context, self)].state.access != OPEN;
}
