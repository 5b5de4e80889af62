/* Putting saved agents back. Rank 0 reads them, and sends each to the rank of its tile. */
#include "world/ranks/division.h"
#include "world/ranks/rank_sync.h"
#include "world/ranks/ranks.h"
#include "world/setup/placing.h"
#include "world/setup/populate.h"

#include <string.h>

enum {
    PARCEL_BYTES = 1 << 15
};

static bool readmit(ts_call *call, const ts_agent *agent, ts_error *error)
{
    if (!ts_has_room(call, agent->kind, agent->position))
        return ts_fail(error, TS_BAD_INPUT,
                       "saved agent %u is outside the world, in a wall or on another's spot",
                       agent->id);
    return ts_admit(call, agent) || ts_world_sound(call->world, error);
}

static bool check_labels(const ts_world *world, const ts_agent *agent, ts_error *error)
{
    const ts_model *model = world->model;
    return (agent->id < world->progress.next_id && agent->kind >= 0 &&
            agent->kind < model->kind_count && agent->action >= 0 &&
            (agent->action == 0 || agent->action < model->action_count)) ||
           ts_fail(error, TS_BAD_INPUT, "saved agent %u has an impossible id, kind or action",
                   agent->id);
}

/* In a parcel an agent ends with its last declared field. */
static size_t packed_size(const ts_world *world)
{
    return offsetof(ts_agent, field) + (size_t)world->model->field_count * sizeof(double);
}

static void send_parcel(const ts_world *world, int rank)
{
    ts_parcel *parcel = &world->ranks->peers[rank].parcel;
    ts_cluster_send(world->cluster, rank, parcel->bytes.data, parcel->size);
    parcel->size = 0;
}

static bool deal(ts_call *call, const ts_agent *agent, ts_error *error)
{
    const ts_world *world = call->world;
    const ts_grid *grid = &world->plan.grid;
    if (!world->cluster || !ts_grid_holds(grid, agent->position) ||
        ts_holds_tile(world, ts_grid_tile_under(grid, agent->position)))
        return readmit(call, agent, error);
    int rank = ts_rank_holding(world, ts_grid_tile_under(grid, agent->position));
    ts_parcel_put(world->cluster, &world->ranks->peers[rank].parcel, agent, packed_size(world));
    if (world->ranks->peers[rank].parcel.size >= PARCEL_BYTES)
        send_parcel(world, rank);
    return true;
}

static bool read_and_deal(ts_call *call, const ts_saved_world *saved, ts_error *error)
{
    ts_world *world = call->world;
    ts_agent agent = {0};
    bool sound = true;
    for (size_t i = 0; sound && i < saved->agent_count; i++) {
        memset(&agent, 0, packed_size(world));
        sound = (ts_goes_on(call->space) || ts_world_sound(world, error)) &&
                saved->source(saved->context, i, &agent, error) &&
                check_labels(world, &agent, error) && deal(call, &agent, error);
    }
    for (int rank = 1; world->cluster && rank < world->cluster->size; rank++) {
        if (world->ranks->peers[rank].parcel.size > 0)
            send_parcel(world, rank);
        send_parcel(world, rank);
    }
    return sound;
}

/* Until an empty parcel, even after a failure. */
static bool take_dealt(ts_call *call, ts_error *error)
{
    const ts_world *world = call->world;
    ts_buffer *parcel = &world->ranks->peers[0].parcel.bytes;
    ts_agent agent = {0};
    bool sound = true;
    for (size_t size = 0; (size = ts_cluster_receive(world->cluster, 0, parcel)) > 0;) {
        for (size_t at = 0; sound && at < size; at += packed_size(world)) {
            memcpy(&agent, (const char *)parcel->data + at, packed_size(world));
            sound = readmit(call, &agent, error);
        }
    }
    return sound;
}

bool ts_repopulate(ts_world *world, const ts_saved_world *saved, ts_error *error)
{
    ts_setup setup;
    ts_call call = ts_call_on(world, world->home, TS_FOR_LOOKING);
    call.setup = &setup;
    bool sound = ts_cluster_agree(world->cluster, ts_begin_setup(world, &setup, error), error) &&
                 (ts_follows(world->cluster) ? take_dealt(&call, error)
                                             : read_and_deal(&call, saved, error));
    ts_end_setup(&setup);
    return sound;
}
