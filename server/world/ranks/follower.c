#include "world/ranks/follower.h"

#include "world/calls/blackboard.h"
#include "world/edit/fields.h"
#include "world/overview.h"
#include "world/patches/layers.h"
#include "world/ranks/rank_sync.h"
#include "world/ranks/ranks.h"
#include "world/setup/placing.h"
#include "world/social/remote/questions.h"
#include "world/social/society.h"
#include "world/trace/receipts.h"
#include "world/undo.h"

#include <tileswarm/patches.h>

static ts_oversight oversight_for(ts_follower *follower, const ts_directive *directive)
{
    ts_interrupts_begin_work(&follower->listener, directive->interrupts);
    return (ts_oversight){&follower->listener.cancel, directive->max_memory};
}

static void join_world(ts_follower *follower, const ts_directive *directive, const char *rest)
{
    ts_error error;
    const ts_model *model =
        follower->find_model(follower->catalogue, ts_sync_read_value(&rest).text, &error);
    ts_scenario *scenario = model ? ts_sync_read_scenario(model, &rest, &error) : NULL;
    if (!scenario) {
        ts_cluster_agree(follower->cluster, false, &error);
        return;
    }

    ts_world_options options = {(int)directive->threads, directive->max_agents, follower->cluster};
    ts_saved_world saved = {scenario, directive->progress, directive->number,
                            .oversight = oversight_for(follower, directive)};
    ts_world *world = directive->verb == TS_RESTORE
                          ? ts_world_restore(&saved, options, &error)
                          : ts_world_create_overseen(scenario, options, saved.oversight, &error);
    ts_scenario_destroy(scenario);
    if (world) {
        world->ranks->name = directive->world;
        world->ranks->next = follower->worlds;
        follower->worlds = world;
    }
}

static void obey(ts_world *world, const ts_directive *directive, const char *rest)
{
    ts_error error;
    world->progress = directive->progress;
    switch (directive->verb) {
    case TS_STEP:
        if (directive->number)
            ts_step_with_a_copy(world, &error);
        else
            ts_world_step(world, &error);
        break;
    case TS_UNDO:
        ts_undo_tick(world);
        break;
    case TS_ADJUST:
        ts_world_adjust(world, (int)directive->number, ts_sync_read_value(&rest), &error);
        break;
    case TS_ADMIT:
        ts_world_admit(world, ts_parcel_next(&rest, sizeof(ts_agent)), &error);
        break;
    case TS_POST:
        ts_blackboard_take_changes(world, rest, directive->number);
        break;
    case TS_SET_PATCHES:
        ts_world_set_patches(world, (int)directive->number, ts_parcel_next(&rest, 0), &error);
        break;
    case TS_SET_FIELDS:
        ts_world_set_fields(world, ts_parcel_next(&rest, 0), directive->number, &error);
        break;
    case TS_AMEND:
        ts_society_catch_up(world, (unsigned)directive->number);
        break;
    case TS_SET_RECEIPTS:
        ts_world_set_receipts(world, directive->number);
        break;
    case TS_RECEIPTS:
        ts_reply_receipts(world, rest);
        break;
    case TS_ASK:
        ts_answer_directive(world, ts_parcel_next(&rest, 0), directive->number);
        break;
    case TS_GET_PATCHES:
        ts_reply_layer(world, (int)directive->number);
        break;
    case TS_SUM_PATCHES:
        ts_sum_layer(world, (int)directive->number);
        break;
    case TS_OVERVIEW:
        ts_reply_overview(world, rest);
        break;
    case TS_FETCH:
        ts_sync_reply_tile(world, (int)directive->number);
        break;
    case TS_LOCATE:
        ts_world_locate(world, (uint32_t)directive->number);
        break;
    case TS_DIGEST:
        ts_world_hash(world);
        break;
    default:
        ts_world_destroy(world);
    }
}

static void dispatch(ts_follower *follower, const void *bytes)
{
    const char *rest = bytes;
    const ts_directive *directive = ts_parcel_next(&rest, sizeof *directive);
    if (directive->verb == TS_CREATE || directive->verb == TS_RESTORE) {
        join_world(follower, directive, rest);
        return;
    }
    for (ts_world **link = &follower->worlds; *link; link = &(*link)->ranks->next) {
        ts_world *world = *link;
        if (world->ranks->name == directive->world) {
            if (directive->verb == TS_DESTROY)
                *link = world->ranks->next;
            ts_world_oversee(world, oversight_for(follower, directive));
            obey(world, directive, rest);
            return;
        }
    }
}

void ts_follower_obey(ts_follower *follower, const void *bytes)
{
    if (!follower->worlds)
        ts_interrupts_listen(&follower->listener, follower->cluster);
    dispatch(follower, bytes);
    if (!follower->worlds)
        ts_interrupts_stop(&follower->listener);
}
