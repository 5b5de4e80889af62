/* The error in direction from sensing the far world in outline, by both methods on the same agents.
 * With THOROUGH set it takes a few minutes, and prints the table of docs/models/scent.md. */
#include "models/scent/scent.h"
#include "support/errors.h"
#include "support/staging.h"
#include "world/setup/restore.h"

#include <stdlib.h>

#define P1 0.9

typedef struct trial {
    int agents, arity;
    double senses; /* nose and eye */
} trial;

static ts_scenario *scenario_for(trial t, const char *far_field)
{
    return scenario_of(ts_model_find("scent"),
                       "humans=%d zombies=%d arity=%d p1=%g nose=%g eye=%g far_field=%s",
                       t.agents / 6 * 5, t.agents / 6, t.arity, P1, t.senses, t.senses, far_field);
}

/* Straight from the formulas. */
static ts_vec true_heading(const census *all, const ts_agent *self)
{
    bool human = self->kind == HUMAN;
    double exponent = human ? self->field[EYE] + 1 : self->field[NOSE] + 2;
    ts_vec sum = {0, 0, 0};
    for (const ts_agent *other = all->at; other != all->at + all->present; other++) {
        ts_vec offset = ts_sub(other->position, self->position);
        double square = ts_dot(offset, offset);
        if (square == 0 || (!human && other->kind != HUMAN))
            continue;
        double margin = self->field[POINTS] - other->field[POINTS];
        double weight =
            human ? margin * (other->kind == ZOMBIE ? P1 : P1 - 1) : other->field[SMELL];
        sum = ts_add_scaled(sum, offset, weight * pow(square, -exponent / 2));
    }
    return sum;
}

/* Between that and the sum of the agent's arrows. */
static double degrees_off(ts_world *world, uint32_t id, ts_vec truth)
{
    ts_vec sum = {0, 0, 0};
    ts_drawing drawing = explanation_of(world, id);
    for (size_t i = 0; i < drawing.count; i++)
        if (drawing.at[i].shape == TS_ARROW)
            sum = ts_add(sum, drawing.at[i].at);
    return atan2(fabs(ts_cross(sum, truth).z), ts_dot(sum, truth)) * 180 / TS_PI;
}

static bool next_agent(void *agents, size_t index, ts_agent *agent, ts_error *error)
{
    (void)error;
    *agent = ((const ts_agent *)agents)[index];
    return true;
}

static ts_world *twin_by_tiles(const ts_world *world, trial t, const census *all)
{
    ts_error error;
    ts_scenario *scenario = scenario_for(t, "tiles");
    ts_saved_world saved = {scenario, ts_world_progress(world), all->present, next_agent,
                            .context = all->at};
    ts_world *twin = ts_world_restore(&saved, (ts_world_options){.threads = 1}, &error);
    assert_done(twin);
    ts_scenario_destroy(scenario);
    return twin;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

typedef struct errors {
    double median, high, worst; /* `high` is the 99th percentile */
} errors;

static errors summary_of(double *angles, size_t count)
{
    qsort(angles, count, sizeof *angles, compare);
    return (errors){angles[count / 2], angles[count * 99 / 100], angles[count - 1]};
}

/* Judges the first agents of each kind, who are scattered like the rest. */
static void check_errors(ts_world *world, trial t)
{
    census all = census_of(world);
    for (uint32_t id = 0, kept = 0; id < all.ids; id++)
        if (all.at[id].kind >= 0)
            all.at[kept++] = all.at[id];
    ts_world *twin = twin_by_tiles(world, t, &all);
    size_t most = getenv("THOROUGH") ? 2500 : 300;
    double *by_pyramid = test_calloc(2 * most, sizeof(double));
    double *by_tiles = by_pyramid + most;
    for (int kind = 0; kind < KINDS; kind++) {
        size_t count = 0;
        for (const ts_agent *self = all.at; self != all.at + all.present && count < most; self++) {
            if (self->kind != kind)
                continue;
            ts_vec truth = true_heading(&all, self);
            by_pyramid[count] = degrees_off(world, self->id, truth);
            by_tiles[count++] = degrees_off(twin, self->id, truth);
        }
        errors pyramid = summary_of(by_pyramid, count);
        errors tiles = summary_of(by_tiles, count);
        print_message("%6d agents, senses %g, tick %3d, %4zu %-7s pyramid %.2g, %.2g, %.2g; "
                      "tiles %.2g, %.2g, %.2g\n",
                      t.agents, t.senses, (int)ts_world_tick(world), count,
                      kind == HUMAN ? "humans" : "zombies", pyramid.median, pyramid.high,
                      pyramid.worst, tiles.median, tiles.high, tiles.worst);
        assert_true(pyramid.median > 0 && pyramid.median < tiles.median);
        assert_true(pyramid.high < tiles.high && tiles.high < 3);
    }
    test_free(by_pyramid);
    ts_world_destroy(twin);
    free(all.at);
}

static void check_run(trial t, int ticks)
{
    ts_world *world = world_of(scenario_for(t, "pyramid"), 1);
    check_errors(world, t);
    run_ticks(world, ticks);
    if (ticks > 0)
        check_errors(world, t);
    ts_world_destroy(world);
}

static void check_senses(double senses)
{
    check_run((trial){3000, 13, senses}, 100);
    check_run((trial){30000, 41, senses}, getenv("THOROUGH") ? 100 : 0);
}

TEST(the_pyramid_errs_less_than_the_tiles)
{
    check_senses(2);
}

TEST(even_with_senses_that_reach_far)
{
    check_senses(1);
}
