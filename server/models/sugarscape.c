/* Traders gather sugar and spice, need both to live, and barter what they can spare. The rules are
 * those of Epstein and Axtell's "Growing Artificial Societies", chapter 4. */
#include <tileswarm/lattice.h>
#include <tileswarm/patches.h>
#include <tileswarm/social.h>

#include <string.h>

/* The goods index the first two patches and fields. Each pair after them is in the same order. */
enum {
    SUGAR,
    SPICE,
    GOODS
};
enum {
    SOIL = GOODS /* patches: the most that can grow */
};
enum {
    NEED = GOODS,
    VISION = NEED + GOODS,
    DEALS,
    LOG_PRICES
};
enum {
    PARTNERS
};
enum {
    GATHERING,
    TRADING
};

typedef struct land {
    int traders, size, vision, appetite;
    double regrowth;
    bool trade;
} land;

typedef struct trader {
    double stock[GOODS], need[GOODS];
} trader;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const land *p = params;
    layout->count[0] = (size_t)p->traders;
    layout->size = p->size;
    layout->range = layout->max_move = layout->patch_reach = p->vision;
    layout->pace = 5;
    return true;
}

/* ---- The land ---- */

/* From 0 to 4 at a place in the unit square, with two peaks on one diagonal. */
static double hills(double x, double y)
{
    double away =
        fmin(ts_length((ts_vec){x - 0.75, y - 0.2, 0}), ts_length((ts_vec){x - 0.3, y - 0.75, 0}));
    return fmax(0, 4 - floor(away / 0.11));
}

static void sow(ts_context *context)
{
    int size = context->layout->columns;
    for (int good = 0; good < GOODS; good++) {
        double *values = ts_patch_values(context, good);
        for (int row = 0; values && row < size; row++) {
            for (int column = 0; column < size; column++) {
                double x = (column + 0.5) / size;
                *values++ = hills(good == SUGAR ? x : 1 - x, (row + 0.5) / size);
            }
        }
    }
}

/* What grows at the start is the most that ever will, whether it was sown or came from a file. */
static void survey(ts_context *context, const ts_totals *totals, double *memory)
{
    (void)totals;
    (void)memory;
    size_t cells = (size_t)context->layout->columns * (size_t)context->layout->rows;
    for (int good = 0; context->tick == 0 && good < GOODS; good++) {
        const double *crop = ts_patch_values(context, good);
        double *soil = ts_patch_values(context, SOIL + good);
        if (crop && soil)
            memcpy(soil, crop, cells * sizeof *soil);
    }
}

static void grow(ts_context *context, const ts_patch_row *row)
{
    const land *p = context->params;
    for (int good = 0; good < GOODS; good++)
        for (int i = 0; i < row->count; i++)
            row->value[good][i] = fmin(row->old[good][i] + p->regrowth, row->old[SOIL + good][i]);
}

/* ---- A trader's mind ---- */

static int draw_between(ts_context *context, int least, int most)
{
    return least + (int)(ts_random(context) * (most - least + 1));
}

static void init(ts_context *context, ts_agent *self)
{
    const land *p = context->params;
    for (int good = 0; good < GOODS; good++) {
        self->field[good] = draw_between(context, 25, 50);
        self->field[NEED + good] = draw_between(context, 1, p->appetite);
    }
    self->field[VISION] = draw_between(context, 1, p->vision);
}

static trader trader_of(const ts_agent *self)
{
    return (trader){{self->field[SUGAR], self->field[SPICE]},
                    {self->field[NEED + SUGAR], self->field[NEED + SPICE]}};
}

static trader after(trader it, double sugar, double spice)
{
    it.stock[SUGAR] += sugar;
    it.stock[SPICE] += spice;
    return it;
}

static bool is_alive(trader it)
{
    return it.stock[SUGAR] > 0 && it.stock[SPICE] > 0;
}

static double welfare(trader it)
{
    double share = it.need[SUGAR] / (it.need[SUGAR] + it.need[SPICE]);
    return is_alive(it) ? ts_pow(it.stock[SUGAR], share) * ts_pow(it.stock[SPICE], 1 - share) : 0;
}

/* How much spice it would give for one sugar. */
static double rate(trader it)
{
    return (it.stock[SPICE] / it.need[SPICE]) / (it.stock[SUGAR] / it.need[SUGAR]);
}

/* ---- Gathering ---- */

/* The free cell in sight that would do it most good; of equals the nearest, and then any. */
static ts_vec choose_cell(ts_context *context, const ts_agent *self)
{
    ts_cell_list cells = ts_cells_around(context, TS_DIAMOND, (int)self->field[VISION], true);
    ts_vec best = {0};
    double most = -1;
    int equals = 0;
    for (int i = 0; i < cells.count; i++) {
        ts_vec at = ts_add(self->position, cells.offset[i]);
        double good = welfare(after(trader_of(self), ts_patch_at(context, SUGAR, at),
                                    ts_patch_at(context, SPICE, at)));
        double nearer = ts_dot(best, best) - ts_dot(cells.offset[i], cells.offset[i]);
        double lead = fabs(good - most) > 1e-9 ? good - most : nearer;
        equals = lead > 0 ? 1 : equals + (lead == 0);
        if (lead > 0 || (lead == 0 && ts_random(context) * equals < 1)) {
            best = cells.offset[i];
            most = good;
        }
    }
    return best;
}

/* A move to another tile is made at the stage's end, so that trader reaps the cell it leaves. */
static ts_intent gather(ts_context *context, ts_agent *self)
{
    ts_vec move = choose_cell(context, self);
    bool moved = ts_move_now(context, self, move);
    for (int good = 0; good < GOODS; good++) {
        double crop = ts_patch_at(context, good, self->position);
        self->field[good] += crop * ts_take_patch(context, good, crop) - self->field[NEED + good];
    }
    if (!is_alive(trader_of(self)))
        ts_remove(context);

    self->action = GATHERING;
    self->field[DEALS] = self->field[LOG_PRICES] = 0;
    ts_ids partners = ts_linked(context, PARTNERS, self->id);
    for (int i = 0; i < partners.count; i++)
        ts_unlink(context, PARTNERS, self->id, partners.id[i]);
    return (ts_intent){.move = moved ? (ts_vec){0} : move};
}

/* ---- Bartering ---- */

/* Swaps one lot, if both gain and neither then values sugar as the other did. Returns its price, or
 * 0. Deals across a tile's border are settled later, so a trader may start overdrawn. */
static double swap_lot(trader *own, trader *other)
{
    if (!is_alive(*own) || !is_alive(*other))
        return 0;
    double price = sqrt(rate(*own) * rate(*other));
    double buys = rate(*own) > rate(*other) ? 1 : -1;
    double sugar = buys * fmax(1, floor(1 / price));
    double spice = buys * fmax(1, floor(price));
    trader ours = after(*own, sugar, -spice);
    trader theirs = after(*other, -sugar, spice);
    if (welfare(ours) <= welfare(*own) || welfare(theirs) <= welfare(*other) ||
        buys * (rate(ours) - rate(theirs)) <= 0)
        return 0;
    *own = ours;
    *other = theirs;
    return price;
}

static void haggle(ts_context *context, ts_agent *self, const ts_neighbour *partner)
{
    trader own = trader_of(self);
    trader other;
    for (int good = 0; good < GOODS; good++) {
        other.stock[good] = ts_field_of(context, partner, good);
        other.need[good] = ts_field_of(context, partner, NEED + good);
    }
    double deals = self->field[DEALS];
    for (double price; (price = swap_lot(&own, &other)) > 0;) {
        self->field[DEALS]++;
        self->field[LOG_PRICES] += ts_log(price);
    }
    if (self->field[DEALS] == deals)
        return;
    for (int good = 0; good < GOODS; good++) {
        ts_write_to(context, partner->id, TS_ADD, good, self->field[good] - own.stock[good]);
        self->field[good] = own.stock[good];
    }
    ts_link(context, PARTNERS, self->id, partner->id, NULL);
    self->action = TRADING;
}

static ts_intent barter(ts_context *context, ts_agent *self)
{
    if (!((const land *)context->params)->trade)
        return (ts_intent){0};
    ts_neighbours near = ts_around(context, TS_DIAMOND, (int)self->field[VISION], 0);
    for (int i = 0; i < near.count; i++)
        if (near.at[i].distance > 0)
            haggle(context, self, &near.at[i]);
    return (ts_intent){0};
}

/* ---- Showing and measuring ---- */

static void explain(ts_context *context, ts_agent *self)
{
    ts_draw(context, (ts_figure){TS_PLACE, ts_add(self->position, choose_cell(context, self)),
                                 .label = "best cell in sight"});
}

static void tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++) {
        tallies[0] += agents->field[DEALS][i];
        tallies[1] += agents->field[LOG_PRICES][i];
    }
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    (void)context;
    metrics[0] = (double)totals->count[0];
    metrics[1] = totals->tally[0];
    metrics[2] = totals->tally[0] > 0 ? ts_exp(totals->tally[1] / totals->tally[0]) : NAN;
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    (void)context;
    return totals->count[0] == 0 ? "Everyone has starved" : NULL;
}

#define PARAMS land
#include "common/params.h"
static const ts_param params[] = {
    {SWITCH(trade, true), "Whether neighbours barter.", .live = true},
    {REAL(regrowth), 1, 0, 4, "a tick", "How much of each crop grows back on a cell.",
     .live = true},
    {WHOLE(traders), 200, 0, TS_MAX_AGENTS, NULL, "How many there are at the start."},
    {WHOLE(vision), 5, 1, 10, "cells", "Each trader sees from 1 to this far."},
    {WHOLE(appetite), 5, 1, 20, "a tick", "Each trader eats from 1 to this much of each good."},
    {WHOLE(size), 50, 11, 5000, "cells", "The side of the land."},
};

static const ts_kind kinds[] = {
    {.name = "trader", .glyph = "disc", .colour = "#8fe3ff", .radius = 0.42}};
static const ts_field fields[] = {
    [SUGAR] = {"sugar", .help = "Its stock. It starves when either runs out.", .shared = true},
    [SPICE] = {"spice", .help = "Its stock. It starves when either runs out.", .shared = true},
    [NEED + SUGAR] = {"sugar_need", "a tick", "What it eats.", .shared = true},
    [NEED + SPICE] = {"spice_need", "a tick", "What it eats.", .shared = true},
    [VISION] = {"vision", "cells", .help = "How far it sees, moves and trades."},
    [DEALS] = {"deals", .help = "The lots that it swapped on its last turn."},
    [LOG_PRICES] = {"log_prices", .role = TS_HIDDEN},
};
static const char *const actions[] = {[GATHERING] = "gathering", [TRADING] = "trading"};
static const ts_patch patches[] = {
    [SUGAR] = {"sugar", .help = "What there is to gather.", .colour = "#d9b43c", .most = 4},
    [SPICE] = {"spice", .help = "What there is to gather.", .colour = "#d0503c", .most = 4},
    [SOIL + SUGAR] = {"most_sugar", .hidden = true},
    [SOIL + SPICE] = {"most_spice", .hidden = true},
};
static const ts_link_set links[] = {{"partners", .help = "Those who traded in the last tick."}};
static const ts_metric metrics[] = {
    {"traders", .help = "Traders alive.", .kind = "trader"},
    {"deals", .help = "The lots swapped in the last tick."},
    {"price", .help = "Spice for one sugar: the geometric mean of the last tick's deals."},
};

const ts_model ts_sugarscape_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "sugarscape",
    .summary = "Traders need both sugar and spice to live, and barter what they can spare.",
    .lattice = true,
    .social = true,
    .strict = true,
    .defaults = {.ticks = 200, .update = TS_SHUFFLED},
    .params_size = sizeof(land),
    LIST(params, param_count, params),
    LIST(kinds, kind_count, kinds),
    LIST(fields, field_count, fields),
    LIST(actions, action_count, actions),
    LIST(patches, patch_count, patches),
    LIST(links, link_count, links),
    LIST(metrics, metric_count, metrics),
    .tally_count = 2,
    .configure = configure,
    .init_patches = sow,
    .init = init,
    .stages = {{.decide = gather}, {.decide = barter}},
    .patch_rules = {grow},
    .tally = tally,
    .remember = survey,
    .measure = measure,
    .outcome = outcome,
    .explain = explain,
};
