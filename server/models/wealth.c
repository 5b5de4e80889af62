/* People wander and give coins to whoever they meet, and a few grow rich. */
#include <tileswarm/lattice.h>
#include <tileswarm/social.h>

#include <stdlib.h>
#include <string.h>

enum {
    BROKE,
    MODEST,
    RICH
};
enum {
    COINS,
    SIZE
};
enum {
    WANDERING,
    GIVING
};
enum {
    RICH_FROM = 3 /* times what each had at the start */
};

typedef struct economy {
    int people, size, coins;
    double tax, advantage;
} economy;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const economy *p = params;
    layout->count[MODEST] = (size_t)p->people;
    layout->size = p->size;
    layout->max_move = 1;
    layout->pace = 6;
    return true;
}

/* Only for the eye: a disc's area follows the coins. */
static ts_intent show_wealth(ts_context *context, ts_agent *self)
{
    double share = self->field[COINS] / ((const economy *)context->params)->coins;
    self->kind = share == 0 ? BROKE : share < RICH_FROM ? MODEST : RICH;
    self->field[SIZE] = fmin(0.07 + 0.1 * sqrt(share), 0.7);
    return (ts_intent){0};
}

/* One who is dropped into a run brings coins to suit its kind. */
static void init(ts_context *context, ts_agent *self)
{
    static const int shares[] = {[BROKE] = 0, [MODEST] = 1, [RICH] = RICH_FROM};
    self->field[COINS] = shares[self->kind] * ((const economy *)context->params)->coins;
    show_wealth(context, self);
}

static void give(ts_context *context, ts_agent *self, uint32_t to)
{
    self->field[COINS] -= 1;
    ts_write_to(context, to, TS_ADD, COINS, 1);
}

static void give_to_company(ts_context *context, ts_agent *self)
{
    const economy *p = context->params;
    ts_neighbours company = ts_around(context, TS_SQUARE, 0, 0);
    if (company.count == 0 || self->field[COINS] < 1)
        return;
    const ts_neighbour *other = &company.at[(int)(ts_random(context) * company.count)];
    bool is_richer = self->field[COINS] > ts_field_of(context, other, COINS);
    if (is_richer && ts_random(context) < p->advantage)
        return;
    give(context, self, other->id);
    self->action = GIVING;
}

static void pay_tax(ts_context *context, ts_agent *self)
{
    const economy *p = context->params;
    for (int coin = (int)self->field[COINS]; p->tax > 0 && coin > 0; coin--)
        if (ts_random(context) < p->tax)
            give(context, self, ts_anyone(context));
}

/* A step to another tile is made at the stage's end, so that person gives on the cell it leaves. */
static ts_intent take_turn(ts_context *context, ts_agent *self)
{
    ts_vec step = ts_random_step(context, TS_SQUARE);
    bool moved = ts_move_now(context, self, step);
    self->action = WANDERING;
    give_to_company(context, self);
    pay_tax(context, self);
    return (ts_intent){.move = moved ? (ts_vec){0} : step};
}

/* It looks no further than its own cell, so there is no sight to draw. */
static void explain(ts_context *context, ts_agent *self)
{
    (void)context;
    (void)self;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    ts_agents all = ts_everyone(context, 0);
    double *coins = ts_scratch(context, all.count * sizeof *coins);
    if (!coins || all.count == 0)
        return;
    qsort(memcpy(coins, all.field[COINS], all.count * sizeof *coins), all.count, sizeof *coins,
          ascending);
    double count = (double)all.count;
    double total = 0;
    double gaps = 0;
    for (size_t rank = 0; rank < all.count; rank++) {
        total += coins[rank];
        gaps += (2 * (double)rank + 1 - count) * coins[rank];
    }
    metrics[0] = gaps / (count * total);
    metrics[1] = (double)totals->count[BROKE] / count;
    metrics[2] = coins[all.count - 1];
    metrics[3] = total;
}

#define PARAMS economy
#include "common/params.h"
static const ts_param params[] = {
    {REAL(advantage), 0, 0, 1, NULL, "The chance that a person refuses to give to someone poorer.",
     .live = true},
    {REAL(tax), 0, 0, 1, NULL,
     "The chance in a tick that each coin is handed to a random person anywhere.", .live = true},
    {WHOLE(coins), 1, 1, 1000, NULL, "How many coins each person has at the start."},
    {WHOLE(people), 100, 1, TS_MAX_AGENTS, NULL, "How many people there are."},
    {WHOLE(size), 10, 1, 10000, "cells", "The side of the square that they wander in."},
};

static const ts_kind kinds[] = {
    [BROKE] = {.name = "broke", .glyph = "disc", .colour = "#8b9bb0", .radius = 0.07},
    [MODEST] = {.name = "modest", .glyph = "disc", .colour = "#5fa8f0", .radius = 0.17},
    [RICH] = {.name = "rich", .glyph = "disc", .colour = "#f7c548", .radius = 0.25},
};
static const ts_field fields[] = {
    [COINS] = {"coins", .help = "All that it owns.", .shared = true},
    [SIZE] = {"size", "cells", "The radius of its disc, which grows with its coins.",
              .role = TS_RADIUS},
};
static const char *const actions[] = {[WANDERING] = "wandering", [GIVING] = "giving a coin"};
static const ts_metric metrics[] = {
    {"gini", .help = "0 if all are equally rich, and nearly 1 if one has everything.",
     .chart = "Inequality"},
    {"broke", .help = "The share of the people who have no coin.", .chart = "Inequality",
     .kind = "broke"},
    {"richest", "coins", "What the richest person has.", .kind = "rich"},
    {"total", "coins", .help = "What all have together."},
};

const ts_model ts_wealth_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "wealth",
    .summary = "All start equal and give coins away at random, yet a few grow rich.",
    .lattice = true,
    .social = true,
    .strict = true,
    .defaults = {.ticks = 100, .update = TS_SHUFFLED},
    .params_size = sizeof(economy),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(metrics, metric_count, metrics),
    .configure = configure,
    .init = init,
    .stages = {{.decide = take_turn}, {.decide = show_wealth}},
    .measure = measure,
    .explain = explain,
};
