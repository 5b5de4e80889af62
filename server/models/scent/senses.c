#include "senses.h"

#include "pyramid.h"

enum {
    MOST_QUARTERS = 256
}; /* past any parameter's range, but a checkpoint may hold anything */

/* Whether all of a tile is within range, so that a query finds everyone on it. */
static bool is_near(const ts_layout *layout, ts_vec at, int column, int row)
{
    double x = fabs((column + 0.5) * layout->tile - at.x) + layout->tile / 2;
    double y = fabs((row + 0.5) * layout->tile - at.y) + layout->tile / 2;
    return x * x + y * y < layout->range * layout->range;
}

/* A source at the agents' centre, with the first-order term for how their weight leans off it. That
 * term is most of the answer where the weak and the strong cancel. */
static void add_tile(scent_survey *s, ts_vec at, const double *sums)
{
    double count = sums[SUM_COUNT];
    const double *field = sums + (s->field == SMELL ? SUM_SMELL : SUM_POINTS);
    ts_vec centre = {sums[SUM_X] / count, sums[SUM_Y] / count, 0};
    ts_vec lean =
        ts_scale(ts_add_scaled((ts_vec){field[1], field[2], 0}, centre, -field[0]), s->factor);
    ts_vec offset = ts_sub(centre, at);
    double square = ts_dot(offset, offset);
    double fading = 1 / scent_power(s, sqrt(square));
    double weight =
        s->base * count + s->factor * field[0] - s->exponent * ts_dot(offset, lean) / square;
    s->total += weight * fading;
    s->moment = ts_add_scaled(s->moment, ts_add_scaled(lean, offset, weight), fading);
}

static ts_neighbours in_range(ts_context *context, int kind)
{
    return ts_near(context,
                   (ts_query){context->layout->range, TS_KIND(kind), .through_walls = true});
}

static void survey_by_tiles(ts_context *context, ts_vec at, scent_survey *s)
{
    const ts_layout *layout = context->layout;
    ts_neighbours near = in_range(context, s->kind);
    for (const ts_neighbour *other = near.at; other != near.at + near.count; other++) {
        ts_vec place = ts_add(at, other->offset);
        if (is_near(layout, at, (int)(place.x / layout->tile), (int)(place.y / layout->tile)))
            scent_add_neighbour(context, s, other);
    }
    for (int row = 0; row < layout->arity; row++) {
        for (int column = 0; column < layout->arity; column++) {
            const double *sums = ts_tile_tallies(context, column, row) + s->kind * SUMS;
            if (sums[SUM_COUNT] > 0 && !is_near(layout, at, column, row))
                add_tile(s, at, sums);
        }
    }
}

static void survey_exactly(ts_context *context, scent_survey *s)
{
    ts_neighbours all = in_range(context, s->kind);
    for (int i = 0; i < all.count; i++)
        scent_add_neighbour(context, s, &all.at[i]);
}

static scent_survey take_survey(ts_context *context, ts_vec at, scent_survey s)
{
    const scent_params *p = context->params;
    double quarters = s.exponent / SCENT_QUICK_EXPONENT;
    bool quick = quarters >= 0 && quarters <= MOST_QUARTERS && quarters == floor(quarters);
    s.quarters = quick ? (int)quarters : -1;
    if (isinf(context->layout->range))
        survey_exactly(context, &s);
    else if (p->far_field == FAR_PYRAMID)
        scent_pyramid_survey(context, at, &s);
    else
        survey_by_tiles(context, at, &s);
    return s;
}

double scent_potential(ts_context *context, ts_vec at, double nose)
{
    scent_survey smell = {.kind = HUMAN, .field = SMELL, .factor = 1, .exponent = nose};
    return take_survey(context, at, smell).total;
}

ts_vec scent_gradient(ts_context *context, const ts_agent *zombie)
{
    double nose = zombie->field[NOSE];
    scent_survey slope = {.kind = HUMAN, .field = SMELL, .factor = nose, .exponent = nose + 2};
    return take_survey(context, zombie->position, slope).moment;
}

ts_vec scent_advantage(ts_context *context, const ts_agent *human, int kind)
{
    scent_survey margin = {.kind = kind,
                           .field = POINTS,
                           .base = human->field[POINTS],
                           .factor = -1,
                           .exponent = human->field[EYE] + 1};
    return take_survey(context, human->position, margin).moment;
}

static void add_placed(double sums[3], const ts_agents *agents, int field, size_t i)
{
    double value = agents->field[field][i];
    sums[0] += value;
    sums[1] += value * agents->x[i];
    sums[2] += value * agents->y[i];
}

void scent_tally(const ts_context *context, const ts_agents *agents, double *tallies)
{
    (void)context;
    for (size_t i = 0; i < agents->count; i++) {
        double *sums = tallies + agents->kind[i] * SUMS;
        sums[SUM_COUNT] += 1;
        sums[SUM_X] += agents->x[i];
        sums[SUM_Y] += agents->y[i];
        add_placed(sums + SUM_POINTS, agents, POINTS, i);
        add_placed(sums + SUM_SMELL, agents, SMELL, i);
        sums[SUM_STAMINA] += agents->field[STAMINA][i];
        sums[SUM_EFFORT] += agents->field[EFFORT][i];
    }
}
