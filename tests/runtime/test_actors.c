/* Both schedulers, on a ring of actors that each wait for their two neighbours, round after round.
 */
#include "runtime/actors.h"
#include "support/worlds.h"

#include <time.h>

enum {
    ACTORS = 24,
    ROUNDS = 3,
    RUNS = 60,
    NOBODY = ACTORS
};

typedef struct note {
    ts_node node;
    long value;
} note;

typedef struct ring {
    ts_inbox inbox[ACTORS][ROUNDS];
    note notes[ACTORS][ROUNDS][2];
    int round[ACTORS];
    long value[ACTORS];
    uint32_t quitter; /* gives up before it sends anything */
} ring;

static void act(void *context, ts_worker *worker, uint32_t actor)
{
    ring *all = context;
    for (bool ready = actor != all->quitter; ready;) {
        int round = all->round[actor]++;
        if (round > 0)
            for (ts_node *n = ts_queue_take(&all->inbox[actor][round - 1].queue); n; n = n->next)
                all->value[actor] += ((note *)n)->value;
        if (round == ROUNDS)
            return;
        for (uint32_t side = 0; side < 2; side++) {
            note *sent = &all->notes[actor][round][side];
            sent->value = all->value[actor];
            ts_inbox_post(&all->inbox[(actor + ACTORS - 1 + 2 * side) % ACTORS][round], worker,
                          &sent->node);
        }
        ready = ts_inbox_expect(&all->inbox[actor][round], 2);
    }
}

static ts_actors *start(ring *all, int workers)
{
    *all = (ring){.quitter = NOBODY};
    for (uint32_t actor = 0; actor < ACTORS; actor++)
        for (int round = 0; round < ROUNDS; round++)
            all->inbox[actor][round].actor = actor;
    ts_error error;
    ts_actors_def def = {ACTORS, act, all};
    ts_actors *actors =
        workers ? ts_actors_in_pool(def, workers, &error) : ts_actors_on_own_threads(def, &error);
    assert_non_null(actors);
    return actors;
}

static void run_all(ts_actors *actors)
{
    uint32_t list[ACTORS];
    for (uint32_t i = 0; i < ACTORS; i++)
        list[i] = ACTORS - 1 - i;
    actors->run(actors, list, ACTORS);
}

TEST(every_round_completes_before_run_returns)
{
    for (int workers = 0; workers <= 7; workers++) {
        ring all;
        ts_actors *actors = start(&all, workers);
        for (int run = 0; run < RUNS; run++) {
            for (int actor = 0; actor < ACTORS; actor++) {
                all.round[actor] = 0;
                all.value[actor] = actor == run % ACTORS;
            }
            run_all(actors);

            /* A single 1 has spread into the coefficients of (1 + x + x^2)^3. */
            static const long spread[ACTORS] = {1, 3, 6, 7, 6, 3, 1};
            for (int i = 0; i < ACTORS; i++)
                assert_int_equal(all.value[(run + i + ACTORS - ROUNDS) % ACTORS], spread[i]);
            if (run % 20 == 0) /* long enough for idle workers to fall asleep */
                nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
        }
        actors->destroy(actors);
    }
}

TEST(an_actor_that_gives_up_causes_no_deadlock)
{
    for (int workers = 0; workers <= 3; workers++) {
        ring all;
        ts_actors *actors = start(&all, workers);
        all.quitter = 5;
        run_all(actors);
        assert_int_equal(all.round[6], 1);
        assert_int_equal(all.round[17], ROUNDS + 1);
        actors->destroy(actors);
    }
}
