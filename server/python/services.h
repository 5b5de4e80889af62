/* The model API as rules in Python call it: with whole words for arguments, and no structs by
 * value. python/tileswarm/_rules declares each function again, and says which rules may call it. A
 * vector is three doubles, and a result of several words goes to the last argument. */
#ifndef TS_PYTHON_SERVICES_H
#define TS_PYTHON_SERVICES_H

#include "python/call.h"

/* ---- maths.py and chance.py ---- */

TS_API double ts_py_sine(double angle);
TS_API double ts_py_cosine(double angle);
TS_API double ts_py_arc_tangent(double y, double x);
TS_API double ts_py_exponential(double x);
TS_API double ts_py_logarithm(double x);
TS_API double ts_py_raised(double base, double exponent);
TS_API double ts_py_draw(ts_py_call *call);
TS_API double ts_py_draw_normal(ts_py_call *call);
TS_API void ts_py_draw_direction(ts_py_call *call, ts_vec *direction);

/* ---- senses.py ---- */

typedef struct ts_py_flock {
    int64_t count;
    ts_vec offset, velocity, close_offset;
} ts_py_flock;

TS_API ts_py_list *ts_py_near(ts_py_call *call, double radius, int64_t kinds,
                              int64_t through_walls);
TS_API ts_py_list *ts_py_nearest(ts_py_call *call, double radius, int64_t kinds,
                                 int64_t through_walls, int64_t most);
TS_API void ts_py_sum_near(ts_py_call *call, double radius, int64_t kinds, double close,
                           ts_py_flock *flock);
TS_API ts_py_list *ts_py_around(ts_py_call *call, int64_t radius, int64_t kinds, int64_t diamond);
TS_API int64_t ts_py_count_around(ts_py_call *call, int64_t radius, int64_t kinds, int64_t diamond);
TS_API double ts_py_field_of(ts_py_call *call, int64_t slot, int64_t field);
TS_API ts_py_list *ts_py_everyone(ts_py_call *call, int64_t kinds);
TS_API void ts_py_member_vector(ts_py_call *call, int64_t row, int64_t velocity, ts_vec *vector);
TS_API double ts_py_member_field(ts_py_call *call, int64_t row, int64_t field);
TS_API int64_t ts_py_count(ts_py_call *call, int64_t kinds);
TS_API double ts_py_patch_sum(ts_py_call *call, int64_t layer);
TS_API double ts_py_patch_at(ts_py_call *call, int64_t layer, double x, double y, double z);
TS_API int64_t ts_py_is_wall(ts_py_call *call, double x, double y, double z);
TS_API int64_t ts_py_mark_at(ts_py_call *call, double x, double y, double z); /* 1 for A; or 0 */
TS_API int64_t ts_py_line_clear(ts_py_call *call, double x, double y, double z, double to_x,
                                double to_y, double to_z);
TS_API ts_py_list *ts_py_route(ts_py_call *call, double x, double y, double z, double to_x,
                               double to_y, double to_z, double longest);

/* ---- effects.py ---- */

TS_API void ts_py_become(ts_py_call *call, int64_t kind);
TS_API void ts_py_die(ts_py_call *call);
TS_API int64_t ts_py_spawn(ts_py_call *call, int64_t kind, double x, double y, double z);
TS_API void ts_py_claim_agent(ts_py_call *call, int64_t slot, double value);
TS_API void ts_py_claim_patch(ts_py_call *call, int64_t layer, double most);
TS_API void ts_py_patch_add(ts_py_call *call, int64_t layer, double amount);
TS_API int64_t ts_py_take_agent(ts_py_call *call, int64_t kinds);
TS_API int64_t ts_py_take_patch(ts_py_call *call, int64_t layer, double amount);
TS_API void ts_py_random_step(ts_py_call *call, int64_t diamond, ts_vec *step);
TS_API void ts_py_jump(ts_py_call *call);
TS_API int64_t ts_py_place(ts_py_call *call, int64_t kind, double x, double y, double z);

#endif
