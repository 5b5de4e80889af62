/* Messages, writes and exclusive claims: when they arrive, in what order, and what comes back. */
#include "support/probe.h"

#include <stdlib.h>
#include <tileswarm/social.h>

enum {
    A,
    B,
    C
};

static ts_model social_probe(ts_intent (*decide)(ts_context *, ts_agent *), bool lattice)
{
    ts_model model = probe_model(decide, lattice, false);
    model.social = true;
    return model;
}

/* Destroys the world. */
static census after_one_tick(ts_world *world)
{
    run_ticks(world, 1);
    census all = census_of(world);
    ts_world_destroy(world);
    return all;
}

static ts_intent write_to_0_twice(ts_context *context, ts_agent *self)
{
    (void)self;
    ts_send(context, 0, &(ts_message){.type = 0});
    ts_send(context, 0, &(ts_message){1, .value = {[3] = 7}});
    return (ts_intent){.move = ts_random_direction(context)};
}

static void count_in_order(ts_context *context, ts_agent *self, const ts_message *message)
{
    assert_int_equal(2 * message->from + (uint32_t)message->type, self->field[A]++);
    assert_true(message->value[3] == 7 * message->type && message->to == 0 && !message->returned);
    double draw = ts_random(context);
    assert_true(draw != self->field[B]);
    self->field[B] = draw;
}

TEST(messages_arrive_by_sender_and_then_in_the_order_sent)
{
    ts_model model = social_probe(write_to_0_twice, false);
    model.receive = count_in_order;
    census all =
        after_one_tick(world_of(scenario_of(&model, "ghosts=700 arity=6 update=shuffled"), 1));
    assert_int_equal(all.at[0].field[A], 1400);
    free(all.at);
}

/* 0 sends and dies. 1 dies. 2 removes 3 by a write, which comes before 4's gift to it. */
static ts_intent give_and_go(ts_context *context, ts_agent *self)
{
    if (self->id == 0)
        ts_write_to(context, 2, TS_ADD, A, 1);
    if (self->id <= 1)
        ts_remove(context);
    if (self->id == 2)
        ts_write_to(context, 3, TS_REMOVE, 0, 0);
    if (self->id == 4) {
        ts_write_to(context, 1, TS_ADD, A, 10);
        ts_write_to(context, 3, TS_ADD, A, 100);
        ts_write_to(context, 3, TS_SET, B, 5);
        ts_send(context, 3, &(ts_message){0});
        ts_write_to(context, 2, TS_MULTIPLY, A, 3);
    }
    return (ts_intent){0};
}

static void note_return(ts_context *context, ts_agent *self, const ts_message *message)
{
    (void)context;
    self->field[C] += message->returned && message->from == 4 && message->to == 3;
}

TEST(a_death_withdraws_nothing_and_what_finds_nobody_comes_back)
{
    for (int round = 0; round < 8; round++) {
        ts_model model = social_probe(give_and_go, round % 2);
        model.receive = note_return;
        census all = after_one_tick(
            world_of(scenario_of(&model, "ghosts=5 arity=%d update=%s", round & 2 ? 1 : 4,
                                 round & 4 ? "ordered" : "synchronous"),
                     1));
        assert_int_equal(all.present, 2);
        assert_true(all.at[2].field[A] == 3);
        assert_true(all.at[4].field[A] == 110 && all.at[4].field[B] == 0 &&
                    all.at[4].field[C] == 1);
        free(all.at);
    }
}

static ts_intent give_and_all_go(ts_context *context, ts_agent *self)
{
    ts_write_to(context, 1 - self->id, TS_ADD, A, 1);
    ts_remove(context);
    return (ts_intent){0};
}

TEST(a_loss_is_not_silent)
{
    ts_model model = social_probe(give_and_all_go, false);
    ts_world *world = world_of(scenario_of(&model, "ghosts=2"), 1);
    run_ticks(world, 1);
    assert_non_null(strstr(ts_world_warning(world), "with nobody left it was lost"));
    ts_world_destroy(world);
}

static ts_intent ghosts_0_and_1_give_and_go(ts_context *context, ts_agent *self)
{
    uint32_t first = (uint32_t)context->layout->count[RED];
    if (self->id == first || self->id == first + 1) {
        ts_write_to(context, 2 * first + 1 - self->id, TS_ADD, A, 12);
        ts_remove(context);
    }
    if (self->id == 0)
        ts_write_to(context, 1, TS_DIVIDE, B, 3);
    self->field[B] = 5;
    return (ts_intent){0};
}

TEST(a_gift_between_two_who_die_goes_to_an_heir_of_their_kind)
{
    ts_model model = social_probe(ghosts_0_and_1_give_and_go, false);
    ts_world *world = world_of(scenario_of(&model, "red=20 ghosts=3 arity=2"), 1);
    run_ticks(world, 1);
    assert_non_null(strstr(ts_world_warning(world), "went to an agent drawn at random"));
    census all = census_of(world);
    assert_true(all.present == 21 && all.at[22].field[A] == 24);
    assert_true(all.at[1].field[B] == 5.0 / 3);
    free(all.at);
    ts_world_destroy(world);
}

static ts_intent red_pays_one_who_dies(ts_context *context, ts_agent *self)
{
    if (self->id == 0)
        ts_write_to(context, 20, TS_ADD, A, 5);
    if (self->id == 20)
        ts_remove(context);
    return (ts_intent){0};
}

TEST(so_does_one_to_a_field_that_its_sender_lacks)
{
    static const ts_field fields[] = {{"a", .kinds = TS_KIND(GHOST)}};
    ts_model model = social_probe(red_pays_one_who_dies, false);
    model.fields = fields;
    model.field_count = 1;
    census all = after_one_tick(world_of(scenario_of(&model, "red=20 ghosts=2 arity=2"), 1));
    assert_true(all.at[0].field[A] == 0 && all.at[21].field[A] == 5);
    free(all.at);
}

/* Each hands on all that it has and one more, and looks at the result in both ways. */
static ts_intent hand_on(ts_context *context, ts_agent *self)
{
    uint32_t next = self->id + 1;
    if (next == context->layout->count[GHOST])
        return (ts_intent){0};
    ts_write_to(context, next, TS_ADD, A, self->field[A] + 1);
    self->field[B] = ts_field_by_id(context, next, A);
    ts_neighbours near = ts_near(context, (ts_query){.radius = 20});
    for (int i = 0; i < near.count; i++)
        self->field[C] += near.at[i].id == next ? ts_field_of(context, &near.at[i], A) : 0;
    return (ts_intent){0};
}

TEST(a_write_is_seen_at_once_where_agents_act_in_turn)
{
    for (int round = 0; round < 4; round++) {
        bool in_turn = round < 2;
        ts_model model = social_probe(hand_on, round % 2);
        census all =
            after_one_tick(world_of(scenario_of(&model, "ghosts=9 arity=1 range=20 update=%s",
                                                in_turn ? "ordered" : "synchronous"),
                                    1));
        assert_int_equal(all.at[8].field[A], in_turn ? 8 : 1);
        assert_int_equal(all.at[7].field[B], in_turn ? 8 : 0);
        assert_int_equal(all.at[7].field[C], in_turn ? 8 : 0);
        free(all.at);
    }
}

static ts_intent count_and_draw(ts_context *context, ts_agent *self)
{
    if (context->tick == 0 && self->id % 3 == 0)
        ts_remove(context);
    for (int i = 0; context->tick > 0 && i < 600; i++) {
        uint32_t other = ts_anyone(context);
        ts_neighbour found = {0};
        assert_true(other != self->id && ts_find_agent(context, other, &found));
        assert_true(found.kind == GHOST && fabs(found.offset.x) <= 6 &&
                    ts_field_of(context, &found, A) == 0);
        ts_write_to(context, other, TS_ADD, A, 1);
    }
    return (ts_intent){0};
}

TEST(anyone_is_drawn_evenly_from_the_living_others)
{
    ts_model model = social_probe(count_and_draw, false);
    model.periodic = true;
    ts_world *world = world_of(scenario_of(&model, "ghosts=12 arity=3"), 1);
    run_ticks(world, 1);
    census all = after_one_tick(world);
    for (uint32_t id = 0; id < 12; id++)
        assert_true(id % 3 == 0 || fabs(all.at[id].field[A] - 600) < 90);
    free(all.at);
}

static ts_intent challenge_three(ts_context *context, ts_agent *self)
{
    for (uint32_t step = 1; step <= 3; step++)
        ts_claim_exclusively(context, (self->id + step) % 200, 5, self->id);
    return (ts_intent){0};
}

static double be_challenged(ts_context *context, ts_agent *target, ts_claim claim)
{
    (void)context;
    target->field[A]++;
    target->field[B] = claim.value;
    return target->id;
}

static void have_challenged(ts_context *context, ts_agent *self, int type, double result)
{
    (void)context;
    self->field[A] += type == 5;
    self->field[B] = result;
}

TEST(exclusive_claims_pair_agents_until_no_more_can_be)
{
    ts_model model = social_probe(challenge_three, false);
    model.rule = be_challenged;
    model.settle = have_challenged;
    census all = after_one_tick(world_of(scenario_of(&model, "ghosts=200 arity=4"), 1));
    for (uint32_t id = 0; id < 200; id++) {
        const ts_agent *agent = &all.at[id];
        assert_in_range(agent->field[A], 0, 1);
        assert_true(agent->field[A] == 0 || all.at[(int)agent->field[B]].field[B] == id);
        for (uint32_t step = 1; step <= 3; step++)
            assert_true(agent->field[A] + all.at[(id + step) % 200].field[A] > 0);
    }

    /* One tile takes all the claims in turn. */
    census plain = after_one_tick(world_of(scenario_of(&model, "ghosts=200 arity=1"), 1));
    for (uint32_t id = 0; id < 200; id++)
        assert_true(plain.at[id].field[B] == all.at[id].field[B]);
    free(plain.at);
    free(all.at);
}

static ts_intent misbehave(ts_context *context, ts_agent *self)
{
    switch (context->layout->count[GHOST]) {
    case 1:
        ts_write_to(context, 1, TS_ADD, A, 1);
        break;
    case 2:
        ts_write_to(context, 1, TS_ADD, A, NAN);
        break;
    case 3:
        ts_send(context, 1, &(ts_message){0});
        break;
    case 4:
        ts_claim_exclusively(context, self->id, 1, 0);
        break;
    case 5:
        ts_field_by_id(context, 1, 3);
        break;
    default:
        ts_linked(context, 0, self->id);
    }
    return (ts_intent){0};
}

static void look_too_early(ts_context *context, ts_agent *self)
{
    ts_field_by_id(context, self->id, A);
}

static void reply(ts_context *context, ts_agent *self, const ts_message *message)
{
    (void)self;
    ts_send(context, message->from, message);
}

TEST(misuse_is_named)
{
    static const char *const faults[] = {
        "an id that no agent has had", "wrote NaN",    "has no `receive`",
        "exclusive claim on itself",   "not `shared`", "does not declare"};
    ts_model model = social_probe(misbehave, false);
    for (int i = 0; i < TS_COUNT(faults); i++)
        assert_run_fails(scenario_of(&model, "ghosts=%d", i + 1), 1, TS_FAILED, faults[i]);
    model.social = false;
    assert_run_fails(scenario_of(&model, "ghosts=1"), 1, TS_FAILED, "does not set `social`");
    model.social = true;
    model.receive = reply;
    assert_run_fails(scenario_of(&model, "ghosts=3"), 1, TS_FAILED, "outside `decide`");
    model.init = look_too_early;
    assert_run_fails(scenario_of(&model, "ghosts=3"), 0, TS_FAILED, "during the set-up");
}
