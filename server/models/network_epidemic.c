/* An illness spreads along the links of a network. There is no space. */
#include <tileswarm/social.h>

enum {
    WELL,
    ILL,
    RECOVERED
};
enum {
    EXPOSURES
};
enum {
    CONTACTS
};

typedef struct epidemic {
    int people, contacts, network;
    double first_ill, rewiring, catching, recovery, waning;
} epidemic;

static const ts_network_shape shapes[] = {TS_RANDOM_NETWORK, TS_SMALL_WORLD, TS_PREFERENTIAL};

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    const epidemic *p = params;
    ts_network_shape shape = shapes[p->network];
    if (shape != TS_RANDOM_NETWORK && p->contacts % 2 != 0)
        return ts_refuse(error, "contacts", "contacts must be even unless the network is random");
    layout->count[WELL] = (size_t)p->people;
    layout->network[CONTACTS] =
        (ts_network){shape, p->contacts, shape == TS_SMALL_WORLD ? p->rewiring : 0};
    layout->pace = 6;
    return true;
}

/* The first cases are spread evenly over the ids, so that their number is exact. One who is dropped
 * into a run keeps its kind, and gets contacts of its own. */
static void init(ts_context *context, ts_agent *self)
{
    const epidemic *p = context->params;
    double before = self->id * p->first_ill + 0.5;
    if (context->tick == 0 && floor(before + p->first_ill) > floor(before))
        self->kind = ILL;
    for (int i = 0; context->tick > 0 && i < p->contacts; i++)
        ts_link(context, CONTACTS, self->id, ts_anyone(context), NULL);
}

/* Only the ill look at their contacts, which is quicker since they are few. */
static ts_intent spread(ts_context *context, ts_agent *self)
{
    const epidemic *p = context->params;
    ts_ids contacts = ts_linked(context, CONTACTS, self->id);
    ts_neighbour other;
    for (int i = 0; i < contacts.count; i++)
        if (ts_random(context) < p->catching && ts_find_agent(context, contacts.id[i], &other) &&
            other.kind == WELL)
            ts_write_to(context, other.id, TS_ADD, EXPOSURES, 1);
    return (ts_intent){0};
}

static ts_intent change(ts_context *context, ts_agent *self)
{
    const epidemic *p = context->params;
    if (self->kind == WELL && self->field[EXPOSURES] > 0) {
        self->kind = ILL;
    } else if (self->kind == ILL && ts_random(context) < p->recovery) {
        self->kind = RECOVERED;
    } else if (self->kind == RECOVERED && ts_random(context) < p->waning) {
        self->kind = WELL;
        self->field[EXPOSURES] = 0;
    }
    return (ts_intent){0};
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    (void)context;
    const size_t *count = totals->count;
    for (int kind = WELL; kind <= RECOVERED; kind++)
        metrics[kind] = (double)count[kind] / (double)(count[WELL] + count[ILL] + count[RECOVERED]);
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    (void)context;
    return totals->count[ILL] == 0 ? "The epidemic is over" : NULL;
}

#define PARAMS epidemic
#include "common/params.h"
static const ts_param params[] = {
    {REAL(catching), 0.02, 0, 1, NULL, "The chance of catching it from one ill contact in a tick.",
     .live = true},
    {REAL(recovery), 0.1, 0, 1, NULL, "The chance of recovering in a tick.", .live = true},
    {REAL(waning), 0, 0, 1, NULL,
     "The chance in a tick that one who has recovered can catch it again.", .live = true},
    {WHOLE(people), 1000, 1, TS_MAX_AGENTS, NULL, "How many people there are."},
    {WHOLE(contacts), 10, 0, 1000, NULL, "The links that a person has on average."},
    {CHOICE(network),
     "Who knows whom: random pairs, neighbours on a ring with a few far friends, or hubs.",
     AMONG("random", "small-world", "hubs")},
    {REAL(rewiring), 0.01, 0, 1, NULL, "The share of a small world's links that lead anywhere."},
    {REAL(first_ill), 0.01, 0, 1, NULL, "The share of the people who are ill at the start."},
};
static const ts_condition conditions[] = {{"rewiring", "network", 1U << 1}, {0}};

static const ts_kind kinds[] = {
    [WELL] = {.name = "well", .glyph = "disc", .colour = "#5fa8f0", .radius = 0.5},
    [ILL] = {.name = "ill", .glyph = "disc", .colour = "#ff5f52", .radius = 0.75},
    [RECOVERED] = {.name = "recovered", .glyph = "disc", .colour = "#d9c97c", .radius = 0.5},
};
static const ts_field fields[] = {
    {"exposures", .help = "How many contacts passed the illness on to this person."}};
static const ts_link_set links[] = {{"contacts", .help = "Those who meet in every tick."}};
static const ts_metric metrics[] = {
    [WELL] = {"well", NULL, "The share who can catch it.", "Shares of the people", "well"},
    [ILL] = {"ill", NULL, "The share who have it now.", "Shares of the people", "ill"},
    [RECOVERED] = {"recovered", NULL, "The share who are immune.", "Shares of the people",
                   "recovered"},
};

const ts_model ts_network_epidemic_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "network-epidemic",
    .summary = "An illness spreads from person to person along the links of a network.",
    .social = true,
    .spaceless = true,
    .strict = true,
    .defaults.ticks = 100,
    .params_size = sizeof(epidemic),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(links, link_count, links),
    LIST(metrics, metric_count, metrics),
    .conditions = conditions,
    .configure = configure,
    .init = init,
    .stages = {{TS_KIND(ILL), spread}, {.decide = change}},
    .measure = measure,
    .outcome = outcome,
};
