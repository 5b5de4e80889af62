/* The model API as rules in Python call it: with whole words for arguments, and no structs by
 * value. A vector is three doubles, and a result of several words goes to the last argument. */
#include "python/table.h"
#include "world/lattice/lattice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tileswarm/areas.h>
#include <tileswarm/lattice.h>

/* No C calls these. python/tileswarm/_rules declares them, and says which rules may. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

/* ---- Maths and chance ---- */

TS_API double ts_py_sine(double angle)
{
    return ts_heading(angle).y;
}

TS_API double ts_py_cosine(double angle)
{
    return ts_heading(angle).x;
}

/* As Python's `round`, which goes by the exact value of x. `digits` is at least -22. */
TS_API double ts_py_rounded(double x, int64_t digits)
{
    if (digits > 22) { /* where a power of ten is no longer exact */
        char text[720];
        snprintf(text, sizeof text, "%.*f", digits < 400 ? (int)digits : 400, x);
        return strtod(text, NULL);
    }
    double scale = 1;
    for (int64_t i = 0; i < llabs(digits); i++)
        scale *= 10;
    double scaled = digits < 0 ? x / scale : x * scale;
    if (!(fabs(scaled) < 0x1p53))
        return x;
    /* Only a product that looks like a tie can be misjudged, and fma tells its exact error. */
    double error = digits < 0 ? fma(-scaled, scale, x) : fma(x, scale, -scaled);
    double whole = rint(scaled);
    if (fabs(scaled - whole) == 0.5 && error != 0)
        whole = copysign(error > 0 ? ceil(scaled) : floor(scaled), x);
    return digits < 0 ? whole * scale : whole / scale;
}

/* a / b, rounded once. The last of at least 63 bits says whether there is a remainder. */
TS_API double ts_py_quotient(int64_t a, int64_t b)
{
    __extension__ typedef unsigned __int128 wide;
    uint64_t above = a < 0 ? -(uint64_t)a : (uint64_t)a;
    uint64_t below = b < 0 ? -(uint64_t)b : (uint64_t)b;
    int shift = 63 + __builtin_clzll(above | 1);
    wide raised = (wide)above << shift;
    double size = ldexp((double)(raised / below | (raised % below != 0)), -shift);
    return (a < 0) != (b < 0) ? -size : size;
}

TS_API double ts_py_draw(ts_py_call *call)
{
    return ts_random(call->context);
}

TS_API double ts_py_draw_normal(ts_py_call *call)
{
    return ts_random_normal(call->context);
}

TS_API void ts_py_draw_direction(ts_py_call *call, ts_vec *direction)
{
    ts_py_put_vector(direction, ts_random_direction(call->context));
}

/* ---- Neighbours ---- */

typedef struct seen {
    ts_vec offset, velocity;
    double distance;
    int64_t id, kind, slot;
} seen;

/* The engine's list lasts only until the next query, and a rule may nest them. */
static ts_py_list *copy_of(ts_py_call *call, ts_neighbours found)
{
    ts_py_list *list = ts_py_list_of(call, (size_t)found.count, sizeof(seen));
    for (int i = 0; list && i < found.count; i++) {
        const ts_neighbour *it = &found.at[i];
        ((seen *)list->data)[i] =
            (seen){it->offset, it->velocity, it->distance, it->id, it->kind, it->slot};
    }
    return list;
}

TS_API ts_py_list *ts_py_near(ts_py_call *call, double radius, int64_t kinds, int64_t through_walls)
{
    return copy_of(call,
                   ts_near(call->context, (ts_query){radius, (ts_kinds)kinds, through_walls}));
}

TS_API ts_py_list *ts_py_nearest(ts_py_call *call, double radius, int64_t kinds,
                                 int64_t through_walls, int64_t most)
{
    ts_query query = {radius, (ts_kinds)kinds, through_walls};
    ts_neighbour few[16];
    ts_neighbour *found = few;
    if (most > TS_COUNT(few)) {
        int there = ts_near(call->context, query).count;
        most = most < there ? most : there;
        found = ts_scratch(call->context, (size_t)(most + 1) * sizeof *found);
    }
    int count = found && most > 0 ? ts_nearest(call->context, query, (int)most, found) : 0;
    return copy_of(call, (ts_neighbours){found, count});
}

typedef struct flock {
    int64_t count;
    ts_vec offset, velocity, close_offset;
} flock;

TS_API void ts_py_sum_near(ts_py_call *call, double radius, int64_t kinds, double close, flock *out)
{
    ts_sums sums = ts_sum_near(call->context, (ts_query){radius, (ts_kinds)kinds, false}, close);
    *out = (flock){sums.count, sums.offset, sums.velocity, sums.close_offset};
}

static ts_vicinity shape_of(int64_t diamond)
{
    return diamond ? TS_DIAMOND : TS_SQUARE;
}

static int cells_of(int64_t radius)
{
    return radius < INT32_MAX ? (int)radius : INT32_MAX;
}

TS_API ts_py_list *ts_py_around(ts_py_call *call, int64_t radius, int64_t kinds, int64_t diamond)
{
    if (radius < 0)
        return ts_py_new_list(call);
    return copy_of(call,
                   ts_around(call->context, shape_of(diamond), cells_of(radius), (ts_kinds)kinds));
}

TS_API int64_t ts_py_count_around(ts_py_call *call, int64_t radius, int64_t kinds, int64_t diamond)
{
    return radius < 0 ? 0
                      : ts_count_around(call->context, shape_of(diamond), cells_of(radius),
                                        (ts_kinds)kinds);
}

TS_API ts_py_list *ts_py_cells_around(ts_py_call *call, int64_t radius, int64_t diamond,
                                      int64_t only_free)
{
    ts_cell_list cells = {0};
    if (radius > 0)
        cells = ts_cells_around(call->context, shape_of(diamond), cells_of(radius), only_free);
    ts_py_list *list = ts_py_list_of(call, (size_t)cells.count, sizeof(ts_vec));
    for (int i = 0; list && i < cells.count; i++)
        ((ts_vec *)list->data)[i] = ts_add(call->agent->position, cells.offset[i]);
    return list;
}

/* A slot of -1 is the agent itself. */
TS_API void ts_py_cell_of(ts_py_call *call, int64_t slot, ts_vec *centre)
{
    const ts_lattice *lattice = ts_call_of(call->context)->lattice;
    *centre = call->agent->position;
    if (slot >= 0 && slot < lattice->count)
        *centre = (ts_vec){ts_lattice_value(lattice, (uint32_t)slot, TS_X),
                           ts_lattice_value(lattice, (uint32_t)slot, TS_Y), 0};
}

TS_API double ts_py_field_of(ts_py_call *call, int64_t slot, int64_t field)
{
    return ts_field_of(call->context, &(ts_neighbour){.slot = (uint32_t)slot}, (int)field);
}

/* ---- The whole world ---- */

/* The model's own fields, as a list that cannot be changed. */
TS_API ts_py_list *ts_py_board_numbers(ts_py_call *call, int64_t first, int64_t count)
{
    ts_py_list *list = ts_py_new_list(call);
    if (list)
        *list = (ts_py_list){(int64_t *)ts_blackboard(call->context) + first, count, -1};
    return list;
}

TS_API void ts_py_put_on_board(ts_py_call *call, int64_t index, double number, int64_t whole)
{
    int64_t word = whole ? (int64_t)number : 0;
    memcpy((int64_t *)ts_blackboard_edit(call->context) + index,
           whole ? (const void *)&word : &number, sizeof word);
}

TS_API int64_t ts_py_count(ts_py_call *call, int64_t kinds)
{
    size_t count = 0;
    for (int kind = 0; kinds >> kind; kind++)
        count += kinds >> kind & 1 ? call->extras->totals->count[kind] : 0;
    return (int64_t)count;
}

TS_API double ts_py_patch_sum(ts_py_call *call, int64_t layer)
{
    return ts_patch_sum(call->context, (int)layer);
}

/* ---- The ground ---- */

TS_API double ts_py_patch_at(ts_py_call *call, int64_t layer, double x, double y, double z)
{
    return ts_patch_at(call->context, (int)layer, (ts_vec){x, y, z});
}

static bool is_on_map(const ts_py_call *call, double x, double y)
{
    const ts_layout *layout = call->layout;
    return layout->cell > 0 && x >= 0 && x < layout->width && y >= 0 && y < layout->height;
}

TS_API int64_t ts_py_is_wall(ts_py_call *call, double x, double y, double z)
{
    (void)z;
    double cell = call->layout->cell;
    return is_on_map(call, x, y) ? ts_wall_at(call->context, (int)(x / cell), (int)(y / cell))
                                 : cell > 0;
}

/* 1 for A, and so on; or 0. */
TS_API int64_t ts_py_mark_at(ts_py_call *call, double x, double y, double z)
{
    (void)z;
    double cell = call->layout->cell;
    int mark =
        is_on_map(call, x, y) ? ts_mark_at(call->context, (int)(x / cell), (int)(y / cell)) : 0;
    return mark >= 'A' && mark <= 'Z' ? mark - 'A' + 1 : 0;
}

TS_API int64_t ts_py_line_clear(ts_py_call *call, double x, double y, double z, double to_x,
                                double to_y, double to_z)
{
    if (!is_on_map(call, x, y) || !is_on_map(call, to_x, to_y))
        return call->layout->cell == 0;
    return ts_line_clear(call->context, (ts_vec){x, y, z}, (ts_vec){to_x, to_y, to_z});
}

TS_API ts_py_list *ts_py_route(ts_py_call *call, double x, double y, double z, double to_x,
                               double to_y, double to_z, double longest)
{
    ts_route route = {0};
    if (is_on_map(call, to_x, to_y) && longest > 0)
        route =
            ts_find_route(call->context, (ts_vec){x, y, z}, (ts_vec){to_x, to_y, to_z}, longest);
    ts_py_list *list = ts_py_list_of(call, (size_t)route.count, sizeof(ts_vec));
    for (int i = 0; list && i < route.count; i++)
        ((ts_vec *)list->data)[i] = route.at[i];
    return list;
}

/* ---- Areas ---- */

TS_API int64_t ts_py_count_areas(ts_py_call *call)
{
    return ts_area_count(call->context);
}

TS_API int64_t ts_py_find_area(ts_py_call *call, const char *name)
{
    return ts_area_find(call->context, name);
}

typedef struct area_facts {
    int64_t role;
    double size;
    ts_vec least, most;
} area_facts;

TS_API void ts_py_area_facts(ts_py_call *call, int64_t index, area_facts *out)
{
    const ts_area *area = ts_area_at(call->context, (int)index);
    *out = (area_facts){area->role, area->size, area->least, area->most};
}

TS_API int64_t ts_py_area_contains(ts_py_call *call, int64_t index, double x, double y, double z)
{
    return ts_area_contains(ts_area_at(call->context, (int)index), (ts_vec){x, y, z});
}

TS_API int64_t ts_py_area_crossing(ts_py_call *call, int64_t index, double x, double y, double z,
                                   double to_x, double to_y, double to_z)
{
    return ts_area_crossing(ts_area_at(call->context, (int)index), (ts_vec){x, y, z},
                            (ts_vec){to_x, to_y, to_z});
}

/* NaN if there is none. */
TS_API void ts_py_area_point(ts_py_call *call, int64_t index, ts_vec *point)
{
    if (!ts_area_random_point(call->context, ts_area_at(call->context, (int)index), point))
        *point = (ts_vec){NAN, NAN, 0};
}

TS_API int64_t ts_py_area_has(ts_py_call *call, int64_t index, const char *key)
{
    return ts_area_text(ts_area_at(call->context, (int)index), key) != NULL;
}

TS_API double ts_py_area_number(ts_py_call *call, int64_t index, const char *key)
{
    return ts_area_number(ts_area_at(call->context, (int)index), key, NAN);
}

/* ---- Acting ---- */

static void change_kind(const ts_py_call *call, ts_agent *agent, int kind)
{
    const ts_py_model *model = ts_py_model_of(call->context);
    ts_kinds both = TS_KIND(agent->kind) | TS_KIND(kind);
    for (int i = 0; kind != agent->kind && i < model->table.field_count; i++)
        if ((model->table.fields[i].kinds & both) != both)
            agent->field[i] = model->kinds[kind].initial[i];
    agent->kind = kind;
}

TS_API void ts_py_become(ts_py_call *call, int64_t kind)
{
    change_kind(call, call->agent, (int)kind);
}

TS_API void ts_py_die(ts_py_call *call)
{
    ts_record_death(call->context);
    ts_remove(call->context);
}

TS_API int64_t ts_py_spawn(ts_py_call *call, int64_t kind, double x, double y, double z)
{
    if (call->child)
        ts_py_give_birth(call);
    const ts_agent *parent = call->agent;
    ts_agent *child = call->child = &call->room->child;
    /* Most of an agent is room for fields that the model does not have. */
    size_t fields = (size_t)ts_py_model_of(call->context)->table.field_count;
    memcpy(child, parent, offsetof(ts_agent, field) + fields * sizeof(double));
    change_kind(call, child, (int)kind);
    call->room->child_offset = (ts_vec){x, y, z};
    return ++call->births;
}

static void make_claim(ts_py_call *call, ts_claim claim, const char *place)
{
    if (call->intent.claim.type != 0)
        ts_py_warn_of_claim(call,
                            "this claim lapses, since only a rule's last one counts; to "
                            "reach several agents, change their fields, as in `other.x += 1`");
    call->intent.claim = claim;
    call->claim_place = place;
}

TS_API void ts_py_claim_agent(ts_py_call *call, int64_t slot, double value, const char *place)
{
    make_claim(call, (ts_claim){.type = TS_PY_CLAIM, .value = value, .slot = (uint32_t)slot},
               place);
}

TS_API void ts_py_claim_patch(ts_py_call *call, int64_t layer, double most, const char *place)
{
    make_claim(call,
               ts_patch_claim(call->context, TS_PY_CLAIM, (int)layer, call->agent->position, most),
               place);
}

TS_API void ts_py_patch_add(ts_py_call *call, int64_t layer, double amount)
{
    ts_patch_add(call->context, (int)layer, call->agent->position, amount);
}

TS_API int64_t ts_py_take_agent(ts_py_call *call, int64_t kinds)
{
    return ts_take_agent(call->context, (ts_kinds)kinds, NULL);
}

TS_API int64_t ts_py_take_patch(ts_py_call *call, int64_t layer, double amount)
{
    return ts_take_patch(call->context, (int)layer, amount);
}

TS_API void ts_py_random_step(ts_py_call *call, int64_t diamond, ts_vec *step)
{
    ts_py_put_vector(step, ts_random_step(call->context, shape_of(diamond)));
}

TS_API int64_t ts_py_move_now(ts_py_call *call, double x, double y, double z)
{
    ts_vec move = {x, y, z};
    if (!ts_move_now(call->context, call->agent, move)) {
        if (!ts_call_of(call->context)->world->ordered && (x != 0 || y != 0))
            call->waits = TS_PY_MUST_WAIT;
        return false;
    }
    if (call->child) /* it stays where it was born */
        call->room->child_offset = ts_sub(call->room->child_offset, move);
    return true;
}

TS_API void ts_py_jump(ts_py_call *call)
{
    ts_jump(call->context);
    call->waits = TS_PY_MUST_WAIT;
}
