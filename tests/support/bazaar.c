#include "bazaar.h"

#include <tileswarm/lattice.h>

enum {
    COINS,
    RETURNED,
    DEALS,
    HEARD, /* a sum of what it has read, which makes the hash depend on that */
    FIELDS
};

enum {
    FRIENDS,
    DEBTS
};

typedef struct bazaar {
    int traders, capacity, reckless;
} bazaar;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const bazaar *p = params;
    *layout = (ts_layout){.count = {(size_t)p->traders},
                          .size = 14,
                          .range = 1,
                          .max_move = 1,
                          .network = {{TS_SMALL_WORLD, 4, 0.2}},
                          .capacity = p->capacity};
    return true;
}

static void init(ts_context *context, ts_agent *self)
{
    self->field[COINS] = 5;
    ts_join(context, 0, self->id, self->id % 3);
}

static uint32_t below(ts_context *context, int count)
{
    return (uint32_t)(ts_random(context) * count);
}

static uint32_t someone_known(ts_context *context, const ts_agent *self)
{
    ts_ids lists[] = {ts_linked(context, FRIENDS, self->id),
                      ts_linked_from(context, DEBTS, self->id),
                      ts_members(context, 0, ts_group_of(context, 0, self->id)),
                      {0}};
    ts_ids list = lists[below(context, TS_COUNT(lists))];
    uint32_t other = list.count > 0 ? list.id[below(context, list.count)] : self->id;
    return other != self->id ? other : ts_anyone(context);
}

static bool follows(ts_context *context, int rule)
{
    return ts_random(context) < context->memory[rule];
}

static void give(ts_context *context, ts_agent *self)
{
    double coins = below(context, 3);
    self->field[COINS] -= coins;
    if (follows(context, 0))
        ts_write_to(context, someone_known(context, self), TS_ADD, COINS, coins);
    else
        ts_send(context, someone_known(context, self), &(ts_message){1, .value = {coins}});
}

/* Those who leave send nothing, so all that is sent to them finds its sender again. */
static ts_intent trade(ts_context *context, ts_agent *self)
{
    if (self->field[COINS] == 0 && follows(context, 1)) {
        ts_remove(context);
        return (ts_intent){0};
    }
    for (int gifts = 0; gifts < 3 && follows(context, 2); gifts++)
        give(context, self);
    uint32_t other = someone_known(context, self);
    self->field[HEARD] += ts_field_by_id(context, other, COINS) +
                          ts_group_sum(context, 0, ts_group_of(context, 0, self->id), COINS);
    if (follows(context, 3))
        ts_link(context, (int)below(context, 2), self->id, ts_anyone(context), &self->field[HEARD]);
    if (follows(context, 4))
        ts_unlink(context, FRIENDS, self->id, other);
    if (follows(context, 5))
        ts_join(context, 0, other, below(context, 4) * 700);
    if (follows(context, 6))
        ts_claim_exclusively(context, other, 1, 1);
    return (ts_intent){0};
}

/* Half may die in each tick, and leave their coins to one of the other half. The reckless leave
 * them to anyone. */
static ts_intent age(ts_context *context, ts_agent *self)
{
    uint32_t heir = ts_anyone(context);
    bool trusted = heir % 2 != self->id % 2 || ((const bazaar *)context->params)->reckless;
    if (self->id % 2 == context->tick % 2 && trusted && ts_random(context) < 0.3) {
        ts_write_to(context, heir, TS_ADD, COINS, self->field[COINS]);
        ts_remove(context);
    } else if (ts_random(context) < 0.1) {
        ts_spawn(context, &(ts_agent){0}, (ts_vec){0});
    }
    ts_vec move = {(int)below(context, 3) - 1, (int)below(context, 3) - 1, 0};
    return (ts_intent){.move = ts_scale(move, context->layout->max_move)};
}

static void receive(ts_context *context, ts_agent *self, const ts_message *message)
{
    self->field[COINS] += message->value[0];
    self->field[RETURNED] += message->returned;
    self->field[HEARD] = self->field[HEARD] / 2 + message->from + ts_random(context);
}

static double rule(ts_context *context, ts_agent *target, ts_claim claim)
{
    (void)context;
    target->field[COINS] -= claim.value;
    return claim.value;
}

static void settle(ts_context *context, ts_agent *self, int type, double result)
{
    (void)context, (void)type;
    self->field[COINS] += result;
    self->field[DEALS]++;
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    (void)totals;
    for (int i = 0; context->tick == 0 && i < TS_MAX_MEMORY; i++)
        memory[i] = 0.2 + 0.6 * ts_random(context);
    ts_link(context, DEBTS, ts_anyone(context), ts_anyone(context), NULL);
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (int field = 0; field < HEARD; field++)
        for (size_t i = 0; i < agents->count; i++)
            tallies[field] += agents->field[field][i];
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    (void)context;
    for (int i = 0; i < HEARD; i++)
        metrics[i] = totals->tally[i];
}

static const ts_param params[] = {
    {"traders", offsetof(bazaar, traders), TS_INTEGER, .initial = 120, .max = 1e7},
    {"capacity", offsetof(bazaar, capacity), TS_INTEGER, .max = 1000},
    {"reckless", offsetof(bazaar, reckless), TS_INTEGER, .max = 1},
};
static const ts_kind kinds[] = {{.name = "trader"}};
static const ts_field fields[] = {
    {"coins", .shared = true}, {.name = "returned"}, {.name = "deals"}, {.name = "heard"}};
static const ts_metric metrics[] = {{.name = "coins"}, {.name = "returned"}, {.name = "deals"}};
static const ts_link_set links[] = {
    {.name = "friends"},
    {"debts", .directed = true, .values = (const char *const[]){"owed", NULL}}};
static const ts_group_set groups[] = {{.name = "guilds"}};

#define BAZAAR(space)                                                                              \
    {                                                                                              \
        .interface = TS_MODEL_INTERFACE, .name = "bazaar", .strict = true, .social = true,         \
        .spaceless = (space) == BAZAAR_NO_SPACE, .periodic = (space) != BAZAAR_NO_SPACE,           \
        .lattice = (space) == BAZAAR_LATTICE, .params_size = sizeof(bazaar), .params = params,     \
        .param_count = TS_COUNT(params), .kinds = kinds, .kind_count = 1, .fields = fields,        \
        .field_count = FIELDS, .metrics = metrics, .metric_count = HEARD, .tally_count = HEARD,    \
        .links = links, .link_count = 2, .groups = groups, .group_count = 1,                       \
        .configure = configure, .init = init, .stages = {{.decide = trade}, {.decide = age}},      \
        .receive = receive, .rule = rule, .settle = settle, .remember = remember, .tally = tally,  \
        .measure = measure,                                                                        \
    }

ts_model bazaar_model(bazaar_space space)
{
    return (ts_model)BAZAAR(space);
}

#ifdef BAZAAR_SPACE
const ts_model ts_plugin_model = BAZAAR(BAZAAR_SPACE);
#endif
