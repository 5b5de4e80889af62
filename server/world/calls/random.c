/* Random numbers as a pure function of who asks and when: Philox, keyed by the seed. A turn on a
 * lattice or without space is too short to afford that, and draws from ts_mix. */
#include "world/calls/call.h"

#include <Random123/philox.h>

static inline philox4x32_ctr_t block_of(const ts_world *world, uint32_t id, ts_purpose purpose,
                                        uint32_t block)
{
    uint64_t tick = world->progress.tick;
    uint32_t stream = ts_stream_of(world, purpose);
    philox4x32_ctr_t counter = {{id, (uint32_t)tick, (uint32_t)(tick >> 32) << 8 | stream, block}};
    philox4x32_key_t key = {{(uint32_t)world->seed, (uint32_t)(world->seed >> 32)}};
    return philox4x32(counter, key);
}

uint64_t ts_priority(const ts_world *world, uint32_t id)
{
    return (uint64_t)block_of(world, id, TS_FOR_PRIORITY, 0).v[0] << 32 | id;
}

static inline uint64_t philox_bits(ts_call *call)
{
    uint64_t bits = call->spare_draw;
    if (call->draws % 2 == 0) {
        philox4x32_ctr_t block = block_of(call->world, call->id, call->purpose, call->draws / 2);
        bits = (uint64_t)block.v[0] << 32 | block.v[1];
        call->spare_draw = (uint64_t)block.v[2] << 32 | block.v[3];
    }
    call->draws++;
    return bits;
}

double ts_random(ts_context *context)
{
    ts_call *call = ts_call_of(context);
    return (double)(int64_t)((call->quick ? ts_quick_bits(call) : philox_bits(call)) >> 11) *
           0x1p-53;
}

/* Box and Muller. */
double ts_random_normal(ts_context *context)
{
    double radius = sqrt(-2 * ts_log(1 - ts_random(context)));
    return radius * ts_heading(2 * TS_PI * ts_random(context)).x;
}

ts_vec ts_random_direction(ts_context *context)
{
    double angle = 2 * TS_PI * ts_random(context);
    if (!ts_call_of(context)->world->columns.three_dimensional)
        return ts_heading(angle);
    ts_vec level = ts_heading(angle);
    /* Height on a sphere is uniform. */
    double z = 2 * ts_random(context) - 1;
    double ring = sqrt(1 - z * z);
    return (ts_vec){level.x * ring, level.y * ring, z};
}
