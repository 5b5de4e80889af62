/* A model's questions about agents that it knows by id, and about links. */
#include "world/setup/first_agents.h"
#include "world/social/finding.h"

const ts_society *ts_refuse_reading(ts_call *call)
{
    ts_call_misused(call,
                    call->world->society
                        ? "looked at other agents, links or groups in `tally` or during the set-up"
                        : "used a function of social.h, but its table does not set `social`");
    return NULL;
}

/* Not all are there yet, so this draws from those that the set-up is to make. */
static uint32_t anyone_to_come(ts_call *call)
{
    const ts_agent_list *list = ts_first_agents(call->world->plan.scenario);
    size_t count = call->world->plan.population;
    if (count == 0 || (count == 1 && call->purpose == TS_FOR_INIT))
        return TS_NOBODY;
    for (;;) {
        size_t place = (size_t)(ts_random(&call->context) * (double)count);
        uint32_t id = list && list->has_ids ? (uint32_t)ts_agent_row(list, place)[TS_ROW_ID]
                                            : (uint32_t)place;
        if (id != call->id)
            return id;
    }
}

uint32_t ts_anyone(ts_context *context)
{
    ts_call *call = ts_call_of(context);
    const ts_world *world = call->world;
    if (world->society && !world->society->started &&
        (call->purpose == TS_FOR_INIT || call->purpose == TS_FOR_POPULATE))
        return anyone_to_come(call);
    const ts_society *society = ts_society_to_read(call);
    if (!society)
        return TS_NOBODY;
    bool listed =
        call->purpose != TS_FOR_PATCHES && (call->tile || ts_is_in_world(world, call->id));
    uint32_t others = society->roster.living_count - listed;
    if (others == 0)
        return TS_NOBODY;
    uint32_t place = (uint32_t)(ts_random(context) * others);
    uint32_t id = ts_living_at(world, place);
    return listed && id >= call->id ? ts_living_at(world, place + 1) : id;
}

/* One of the roster's columns. */
static inline double read_column(const ts_call *call, const ts_listing *agent, int column)
{
    if (!ts_is_live(call, agent->seat))
        return agent->column[(size_t)column * agent->stride];
    column += call->world->society->roster.first_column;
    return ts_store_column(&call->tile->store, column)[agent->seat.index];
}

double ts_field_by_id(const ts_context *context, uint32_t id, int field)
{
    ts_call *call = ts_call_of(context);
    int column = ts_society_to_read(call) ? ts_roster_column_of(call, field) : -1;
    if (column < 0)
        return 0;
    ts_listing agent = ts_find_listing(call->world, id);
    return agent.kind < TS_GONE ? read_column(call, &agent, column) : 0;
}

static ts_vec read_vector(const ts_call *call, const ts_listing *agent, int x, int z)
{
    return (ts_vec){read_column(call, agent, x), read_column(call, agent, x + 1),
                    call->world->columns.three_dimensional ? read_column(call, agent, z) : 0};
}

bool ts_find_agent(const ts_context *context, uint32_t id, ts_neighbour *found)
{
    ts_call *call = ts_call_of(context);
    if (!ts_society_to_read(call))
        return false;
    ts_listing agent = ts_find_listing(call->world, id);
    if (agent.kind >= TS_GONE)
        return false;
    *found = (ts_neighbour){.id = id, .kind = (int)agent.kind, .slot = TS_NOBODY};
    if (ts_is_live(call, agent.seat))
        found->kind = ts_store_kinds(&call->tile->store)[agent.seat.index] & ~TS_GONE;
    if (call->world->model->spaceless)
        return true;

    const ts_grid *grid = &call->world->plan.grid;
    found->offset = ts_sub(read_vector(call, &agent, TS_X, TS_Z), call->origin);
    if (grid->periodic) {
        found->offset.x = remainder(found->offset.x, grid->width);
        found->offset.y = remainder(found->offset.y, grid->height);
    }
    found->velocity = read_vector(call, &agent, TS_VX, TS_VZ);
    found->distance = ts_length(found->offset);
    return true;
}

static inline const ts_relation *links_of(const ts_context *context, int set)
{
    ts_call *call = ts_call_of(context);
    return ts_society_to_read(call) ? ts_relation_of(call, set, false) : NULL;
}

ts_ids ts_linked(const ts_context *context, int set, uint32_t id)
{
    const ts_relation *links = links_of(context, set);
    return links ? ts_find_row(ts_call_of(context)->world, links, false, id) : (ts_ids){0};
}

ts_ids ts_linked_from(const ts_context *context, int set, uint32_t id)
{
    const ts_relation *links = links_of(context, set);
    return links ? ts_find_row(ts_call_of(context)->world, links, true, id) : (ts_ids){0};
}
