/* A plugin for hub.long.test.mjs. Everyone links to, joins, writes to and claims one other: the
 * hub, or without one the next agent. The hub then writes to them all, and at last it dies. */
#include <tileswarm/social.h>

typedef struct hub {
    int spokes;
    bool hub;
} hub;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    layout->count[0] = (size_t)((const hub *)params)->spokes + 1;
    return true;
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    const hub *p = context->params;
    uint32_t other = p->hub || self->id == 0 ? self->id == 0 : self->id - 1;
    if (context->tick == 0) {
        ts_link(context, 0, self->id, other, NULL);
        ts_join(context, 0, self->id, other);
    } else if (context->tick == 1) {
        ts_ids linked = ts_linked(context, 0, self->id);
        for (int i = 0; i < linked.count; i++)
            ts_write_to(context, linked.id[i], TS_ADD, 0, ts_group_sum(context, 0, other, 0) + 1);
        ts_claim_exclusively(context, other, 1, 0);
    } else if (p->hub ? self->id == 0 : self->id % 2 == 0) {
        ts_remove(context);
    }
    return (ts_intent){0};
}

static double rule(ts_context *context, ts_agent *target, ts_claim claim)
{
    (void)context, (void)target;
    return claim.value;
}

static const ts_param params[] = {{"spokes", offsetof(hub, spokes), TS_INTEGER, .max = 1e7},
                                  {"hub", offsetof(hub, hub), TS_BOOLEAN, .initial = 1}};
static const ts_kind kinds[] = {{.name = "node"}};
static const ts_field fields[] = {{"got", .shared = true}};
static const ts_link_set links[] = {{.name = "spoke"}};
static const ts_group_set groups[] = {{.name = "wheel"}};

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "hub",
    .social = true,
    .spaceless = true,
    .params_size = sizeof(hub),
    .params = params,
    .param_count = TS_COUNT(params),
    .kinds = kinds,
    .kind_count = 1,
    .fields = fields,
    .field_count = 1,
    .links = links,
    .link_count = 1,
    .groups = groups,
    .group_count = 1,
    .configure = configure,
    .stages = {{.decide = decide}},
    .rule = rule,
};
