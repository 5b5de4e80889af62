#include "world/social/looking.h"

#include "world/social/finding.h"

ts_ids ts_world_linked(const ts_world *world, int set, uint32_t id, bool incoming)
{
    return ts_find_row(world, &world->society->relations[set], incoming, id);
}

static const ts_relation *groups_of(const ts_world *world, int set)
{
    return &world->society->relations[world->model->link_count + set];
}

uint32_t ts_world_group_of(const ts_world *world, int set, uint32_t id)
{
    ts_ids row = ts_find_row(world, groups_of(world, set), false, id);
    return row.count > 0 ? row.id[0] : TS_NOBODY;
}

ts_ids ts_world_members(const ts_world *world, int set, uint32_t group)
{
    return ts_find_row(world, groups_of(world, set), true, group);
}
