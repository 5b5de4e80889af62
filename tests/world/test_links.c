/* Links and groups in a world without space, against plain tables; and the networks. */
#include "support/errors.h"
#include "support/probe.h"

#include <stdlib.h>
#include <tileswarm/social.h>

enum {
    FRIENDS,
    FOLLOWS,
    PEOPLE = 600 /* more than a page */
};

static ts_network network; /* these tests use one thread */

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    layout->count[0] = (size_t) * (const int *)params;
    layout->network[FRIENDS] = network;
    return true;
}

static ts_model model_of(ts_intent (*decide)(ts_context *, ts_agent *))
{
    static const ts_param params[] = {{"people", 0, TS_INTEGER, .initial = PEOPLE, .max = 1e7}};
    static const ts_kind kinds[] = {{.name = "person"}};
    static const ts_field fields[] = {{"height", .shared = true}};
    static const char *const values[] = {"since", "weight", NULL};
    static const ts_link_set links[] = {{"friends", .values = values},
                                        {"follows", .directed = true, .values = values}};
    static const ts_group_set groups[] = {{.name = "club"}};
    network = (ts_network){0};
    return (ts_model){.interface = TS_MODEL_INTERFACE,
                      .name = "town",
                      .strict = true,
                      .social = true,
                      .spaceless = true,
                      .params_size = sizeof(int),
                      .params = params,
                      .param_count = 1,
                      .kinds = kinds,
                      .kind_count = 1,
                      .fields = fields,
                      .field_count = 1,
                      .links = links,
                      .link_count = 2,
                      .groups = groups,
                      .group_count = 1,
                      .configure = configure,
                      .stages = {{.decide = decide}}};
}

static ts_intent rest(ts_context *context, ts_agent *self)
{
    (void)context, (void)self;
    return (ts_intent){0};
}

/* ---- Against plain tables ---- */

typedef struct tables {
    float weight[2][PEOPLE][PEOPLE]; /* 0 for no link */
    uint32_t club[PEOPLE];
    double height[PEOPLE];
    bool gone[PEOPLE];
} tables;

static tables now, next;

static void check_row(ts_ids row, int set, uint32_t id, bool inwards)
{
    size_t found = 0;
    for (uint32_t other = 0; other < PEOPLE; other++) {
        float weight = inwards ? now.weight[set][other][id] : now.weight[set][id][other];
        if (weight == 0 || now.gone[other])
            continue;
        assert_true(found < (size_t)row.count && row.id[found] == other &&
                    row.value[2 * found + 1] == weight);
        found++;
    }
    assert_int_equal(found, row.count);
}

static void check_club(ts_context *context, uint32_t id)
{
    uint32_t club = ts_group_of(context, 0, id);
    assert_int_equal(club, now.club[id]);
    ts_ids members = ts_members(context, 0, club);
    int found = 0;
    double sum = 0;
    for (uint32_t other = 0; club != TS_NOBODY && other < PEOPLE; other++) {
        if (now.club[other] == club && !now.gone[other]) {
            assert_true(found < members.count && members.id[found++] == other);
            sum += now.height[other];
        }
    }
    assert_int_equal(found, members.count);
    assert_true(ts_group_sum(context, 0, club, 0) == sum);
}

static void change_link(ts_context *context, uint32_t from)
{
    int set = ts_random(context) < 0.5;
    uint32_t to = (from + 1 + (uint32_t)(ts_random(context) * 12) * 50) % PEOPLE;
    to = ts_random(context) < 0.5 ? to : (from + PEOPLE - 1) % PEOPLE;
    float weight = ts_random(context) < 0.3 ? 0 : (float)ts_random(context);
    if (weight > 0)
        ts_link(context, set, from, to, (double[]){0, weight});
    else
        ts_unlink(context, set, from, to);
    next.weight[set][from][to] = weight;
    if (set == FRIENDS)
        next.weight[set][to][from] = weight;
}

static ts_intent check_and_change(ts_context *context, ts_agent *self)
{
    for (int set = 0; set < 2; set++) {
        check_row(ts_linked(context, set, self->id), set, self->id, false);
        check_row(ts_linked_from(context, set, self->id), set, self->id, true);
    }
    check_club(context, self->id);
    for (int i = 0; i < 6; i++)
        change_link(context, self->id);
    uint32_t joiner = ts_anyone(context);
    uint32_t club =
        ts_random(context) < 0.1 ? TS_NOBODY : (uint32_t)(pow(ts_random(context), 3) * 40) * 37;
    ts_join(context, 0, joiner, next.club[joiner] = club);
    next.height[self->id] = self->field[0] = ts_random(context);
    next.gone[self->id] = ts_random(context) < 0.05;
    if (next.gone[self->id])
        ts_remove(context);
    return (ts_intent){0};
}

TEST(links_and_groups_are_those_of_the_stages_start)
{
    ts_model model = model_of(check_and_change);
    /* The agents then act in order of id, as their changes are made. */
    ts_world *world = world_of(scenario_of(&model, "arity=1 update=ordered"), 1);
    memset(next.club, UINT8_MAX, sizeof next.club);
    for (int tick = 0; tick < 7; tick++) {
        now = next;
        run_ticks(world, 1);
    }
    assert_true(ts_world_get_links(world, FRIENDS, NULL) > 1000 &&
                ts_world_population(world) < 500);
    ts_world_destroy(world);
}

/* ---- From and to a program ---- */

TEST(a_set_is_replaced_whole_or_refused_by_its_row)
{
    ts_error error;
    ts_model model = model_of(rest);
    ts_world *world = world_of(scenario_of(&model, "arity=2"), 1);
    uint64_t unlinked = ts_world_hash(world);
    uint32_t source[] = {599, 3, 7, 5};
    uint32_t target[] = {2, 7, 3, 600};
    double value[] = {1, 2, 3, 4, 5, 6, 7, 8};
    ts_pairs pairs = {4, source, target, value};
    assert_refused(ts_world_set_links(world, FRIENDS, &pairs, &error),
                   "friends: row 4: there is no agent with id 600");
    target[3] = 5;
    assert_refused(ts_world_set_links(world, FRIENDS, &pairs, &error),
                   "row 4: agent 5 cannot be linked to itself");
    assert_refused(ts_world_set_groups(world, 1, &pairs, &error), "no set of groups 1");
    assert_int_equal(ts_world_hash(world), unlinked);

    pairs.count = 3;
    assert_done(ts_world_set_links(world, FRIENDS, &pairs, &error));
    assert_int_not_equal(ts_world_hash(world), unlinked);
    assert_int_equal(ts_world_get_links(world, FRIENDS, &pairs), 2);
    assert_true(source[0] == 2 && target[0] == 599 && value[1] == 2);
    assert_true(source[1] == 3 && target[1] == 7 && value[3] == 6);
    assert_done(ts_world_set_links(world, FRIENDS, &(ts_pairs){0}, &error));
    assert_int_equal(hash_after(world, 0), unlinked);
}

static ts_intent flock_to_the_hub(ts_context *context, ts_agent *self)
{
    if (context->tick == 0) {
        ts_link(context, FRIENDS, self->id, 0, NULL);
        ts_join(context, 0, self->id, 7);
        self->field[0] = 1;
    } else {
        assert_int_equal(ts_group_sum(context, 0, 7, 0), 100001);
    }
    if (context->tick == 1 && self->id == 0)
        ts_remove(context);
    return (ts_intent){0};
}

/* Anything that cost the square of these would take hours. */
TEST(a_hub_and_a_huge_group_are_no_trouble)
{
    ts_model model = model_of(flock_to_the_hub);
    ts_world *world = world_of(scenario_of(&model, "people=100001"), 1);
    assert_true(ts_world_tile_count(world) > 1);
    run_ticks(world, 1);
    assert_int_equal(ts_world_get_links(world, FRIENDS, NULL), 100000);
    run_ticks(world, 1);
    assert_int_equal(ts_world_get_links(world, FRIENDS, NULL), 0);
    ts_world_destroy(world);
}

/* ---- Newcomers ---- */

static ts_intent first_has_many(ts_context *context, ts_agent *self)
{
    for (int i = 0; self->id == 0 && i < 400; i++)
        ts_spawn(context, &(ts_agent){.field = {i}}, (ts_vec){0});
    return (ts_intent){0};
}

TEST(children_are_dealt_to_the_tiles_by_id)
{
    ts_model model = model_of(first_has_many);
    ts_world *world = world_of(scenario_of(&model, "people=40 arity=2"), 1);
    run_ticks(world, 1);
    for (int tile = 0; tile < 4; tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        assert_int_equal(agents.count, 110);
        for (size_t i = 0; i < agents.count; i++) {
            assert_int_equal(agents.id[i] / 10 % 4, tile);
            assert_true(agents.id[i] < 40 || agents.field[0][i] == agents.id[i] - 40);
        }
    }
    ts_world_destroy(world);
}

static void follow_anyone(ts_context *context, ts_agent *self)
{
    ts_link(context, FOLLOWS, self->id, ts_anyone(context), NULL);
}

TEST(the_set_up_draws_anyone_from_all_that_it_will_make)
{
    static uint32_t source[PEOPLE];
    static uint32_t target[PEOPLE];
    ts_model model = model_of(rest);
    model.init = follow_anyone;
    ts_world *world = world_of(scenario_of(&model, "arity=2"), 1);
    assert_int_equal(ts_world_get_links(world, FOLLOWS, &(ts_pairs){PEOPLE, source, target, NULL}),
                     PEOPLE);
    int later = 0;
    for (int i = 0; i < PEOPLE; i++)
        later += target[i] > source[i];
    assert_in_range(later, PEOPLE / 2 - 40, PEOPLE / 2 + 40);
    ts_world_destroy(world);
}

/* ---- Networks ---- */

typedef struct figures {
    size_t links;
    int most_degree;
    double clustering; /* the mean share of an agent's pairs of friends that are friends */
} figures;

static figures figures_of(ts_network_shape shape, double degree, double rewiring)
{
    static uint32_t source[PEOPLE * PEOPLE];
    static uint32_t target[PEOPLE * PEOPLE];
    static bool linked[PEOPLE][PEOPLE];
    ts_model model = model_of(rest);
    network = (ts_network){shape, degree, rewiring};
    ts_world *world = world_of(scenario_of(&model, "arity=2"), 1);
    figures it = {.links = ts_world_get_links(world, FRIENDS,
                                              &(ts_pairs){TS_COUNT(source), source, target, NULL})};
    ts_world_destroy(world);

    int degrees[PEOPLE] = {0};
    memset(linked, 0, sizeof linked);
    for (size_t i = 0; i < it.links; i++) {
        linked[source[i]][target[i]] = linked[target[i]][source[i]] = true;
        degrees[source[i]]++, degrees[target[i]]++;
    }
    for (int id = 0; id < PEOPLE; id++) {
        it.most_degree = degrees[id] > it.most_degree ? degrees[id] : it.most_degree;
        for (size_t i = 0; degree < 20 && i < it.links; i++)
            if (linked[id][source[i]] && linked[id][target[i]])
                it.clustering += 2.0 / (degrees[id] * (degrees[id] - 1)) / PEOPLE;
    }
    return it;
}

/* A ring's clustering is 3(k - 2) / 4(k - 1), and rewiring multiplies it by about (1 - p)^3. */
TEST(each_network_has_its_textbook_figures)
{
    figures ring = figures_of(TS_RING_NETWORK, 10, 0);
    assert_true(ring.links == 3000 && ring.most_degree == 10 &&
                fabs(ring.clustering - 2.0 / 3) < 1e-9);
    figures small = figures_of(TS_SMALL_WORLD, 10, 0.2);
    assert_true(small.links == 3000 && fabs(small.clustering - 2.0 / 3 * 0.512) < 0.04);
    figures random = figures_of(TS_RANDOM_NETWORK, 9.5, 0);
    assert_true(random.links == 2850 && random.most_degree < 28 &&
                fabs(random.clustering - 9.5 / 599) < 0.006);
    figures grown = figures_of(TS_PREFERENTIAL, 10, 0);
    assert_true(grown.links == (size_t)5 * (PEOPLE - 5) && grown.most_degree > 60);
    assert_int_equal(figures_of(TS_RANDOM_NETWORK, 400, 0).links, 120000);
    assert_int_equal(figures_of(TS_RANDOM_NETWORK, 599, 0).links, 599 * 300);
}

static ts_intent walk(ts_context *context, ts_agent *self)
{
    (void)context, (void)self;
    return (ts_intent){.move.x = 1};
}

static void link_to_the_unborn(ts_context *context, ts_agent *self)
{
    ts_link(context, FRIENDS, self->id, self->id + 1, NULL);
}

TEST(what_cannot_be_is_refused)
{
    ts_error error;
    ts_model model = model_of(walk);
    assert_run_fails(scenario_of(&model, "people=1"), 1, TS_FAILED, "but has no space");
    network = (ts_network){TS_RING_NETWORK, 3, 0};
    assert_run_fails(scenario_of(&model, "people=9"), 0, TS_BAD_INPUT, "must be an even number");
    network = (ts_network){TS_RANDOM_NETWORK, 30, 0};
    assert_run_fails(scenario_of(&model, "people=9"), 0, TS_BAD_INPUT, "30 links an agent among 9");
    assert_run_fails(scenario_of(&model, "people=9000000"), 0, TS_BAD_INPUT,
                     "the limit is 100000000");
    model = model_of(rest);
    model.init = link_to_the_unborn;
    assert_run_fails(scenario_of(&model, "people=9"), 0, TS_FAILED, "put id 9 in \"friends\"");
    model.periodic = true;
    assert_refused(ts_scenario_create(&model, &error), "without space there can be no");
    model.social = false;
    assert_refused(ts_scenario_create(&model, &error), "need `social`");
}
