/* The networks that a layout may ask for. Every rank draws the same links from the seed, and keeps
 * the ends that are on its own pages. */
#include "world/social/networks.h"

#include "world/social/finding.h"
#include "world/social/relations.h"
#include "world/social/remote/questions.h"

#include <stdlib.h>

enum {
    MOST_ROUNDS = 200 /* of drawing again for links that turned out to exist */
};

/* Agents are numbered from 0 in order of id. */
typedef struct weaver {
    ts_world *world;
    ts_relation *links;
    ts_call call;
    uint32_t agents;
} weaver;

static uint32_t id_of(const weaver *w, uint32_t agent)
{
    return ts_living_at(w->world, agent);
}

static bool join(weaver *w, uint32_t from, uint32_t to)
{
    return ts_relation_put(w->world, w->links, id_of(w, from), id_of(w, to));
}

/* Questions are open while it weaves, since the ids may be on other ranks' pages. */
static bool flush(weaver *w, bool sound)
{
    ts_close_questions(w->world);
    sound = ts_relation_flush(w->world, w->links) && sound;
    ts_open_questions(w->world);
    return sound;
}

static uint32_t draw_other(weaver *w, uint32_t agent)
{
    uint32_t other = ts_quick_below(&w->call, w->agents - 1);
    return other + (other >= agent);
}

/* Adds links between random pairs until there are so many. */
static bool fill_up(weaver *w, size_t wanted)
{
    bool sound = flush(w, true);
    for (int round = 0; sound && round < MOST_ROUNDS && w->links->size < wanted; round++) {
        for (size_t left = wanted - w->links->size; sound && left > 0; left--) {
            uint32_t from = ts_quick_below(&w->call, w->agents);
            sound = join(w, from, draw_other(w, from));
        }
        sound = flush(w, sound);
    }
    return sound;
}

/* Where most pairs are linked, drawing would keep finding those. This goes through all pairs, and
 * takes each with the share of the rest that is still wanted. */
static bool select_pairs(weaver *w, double wanted, double pairs)
{
    for (uint32_t from = 0; from < w->agents; from++) {
        for (uint32_t to = w->links->directed ? 0 : from + 1; to < w->agents; to++) {
            if (to == from || ts_random(&w->call.context) * pairs-- >= wanted)
                continue;
            wanted--;
            if (!join(w, from, to))
                return false;
        }
    }
    return true;
}

/* Erdős and Rényi's, with an exact number of links. */
static bool weave_at_random(weaver *w, double degree)
{
    double share = w->links->directed ? 1 : 0.5;
    double wanted = round(w->agents * degree * share);
    double pairs = w->agents * (w->agents - 1.0) * share;
    return 2 * wanted > pairs ? flush(w, select_pairs(w, wanted, pairs))
                              : fill_up(w, (size_t)wanted);
}

/* The same each time that it is asked. The weaver's own draws have the id 0. */
static bool is_rewired(const weaver *w, uint32_t agent, uint32_t step, double rewiring)
{
    return (double)(ts_quick_draw(w->call.key, agent + 1, step) >> 11) * 0x1p-53 < rewiring;
}

static bool stays_in_ring(const weaver *w, uint32_t from, uint32_t to, uint32_t each_side,
                          double rewiring)
{
    uint32_t step = to > from ? to - from : w->agents - from + to;
    return step <= each_side && !is_rewired(w, from, step, rewiring);
}

static bool rewire(weaver *w, uint32_t agent, uint32_t each_side, double rewiring)
{
    for (int round = 0; round < MOST_ROUNDS; round++) {
        uint32_t other = draw_other(w, agent);
        if (!stays_in_ring(w, agent, other, each_side, rewiring) &&
            !stays_in_ring(w, other, agent, each_side, rewiring))
            return join(w, agent, other);
    }
    return true;
}

/* Watts and Strogatz's. With no rewiring it is a ring. */
static bool weave_small_world(weaver *w, uint32_t each_side, double rewiring)
{
    bool sound = true;
    for (uint32_t agent = 0; sound && agent < w->agents; agent++)
        for (uint32_t step = 1; sound && step <= each_side; step++)
            sound = is_rewired(w, agent, step, rewiring)
                        ? rewire(w, agent, each_side, rewiring)
                        : join(w, agent, (uint32_t)(((size_t)agent + step) % w->agents));
    return fill_up(w, (size_t)w->agents * each_side);
}

/* Barabási and Albert's, from a star. A draw from the ends of all links so far favours each agent
 * by its degree. */
static bool weave_preferentially(weaver *w, uint32_t each)
{
    uint32_t *ends = malloc(2 * (size_t)each * w->agents * sizeof *ends);
    uint32_t *chosen_by = calloc(w->agents, sizeof *chosen_by);
    bool sound = ends && chosen_by;
    if (!sound)
        ts_lacks_memory(w->world);
    uint32_t count = 0;
    for (uint32_t agent = each; sound && agent < w->agents; agent++) {
        uint32_t earlier = count;
        for (uint32_t made = 0; sound && made < each;) {
            uint32_t other = earlier > 0 ? ends[ts_quick_below(&w->call, earlier)] : made;
            if (chosen_by[other] == agent)
                continue;
            chosen_by[other] = agent;
            ends[count++] = other;
            ends[count++] = agent;
            sound = join(w, agent, other);
            made++;
        }
    }
    free(ends);
    free(chosen_by);
    return sound;
}

bool ts_make_network(ts_world *world, int set)
{
    const ts_network *network = &world->plan.layout.network[set];
    weaver w = {world, &world->society->relations[set],
                ts_call_on(world, world->home, TS_FOR_POPULATE),
                world->society->roster.living_count};
    if (network->shape == TS_NO_NETWORK || network->degree == 0 || w.agents == 0)
        return true;
    if (network->degree > w.agents - 1)
        return ts_give_up_on_input(world->home,
                                   "\"%s\" cannot have %g links an agent among %u agents",
                                   w.links->name, network->degree, w.agents);
    w.call.quick = true;
    w.call.key = ts_mix(w.call.key + (uint64_t)set + 1);
    w.call.id = 0;
    uint32_t half = (uint32_t)(network->degree / 2);
    ts_open_questions(world);
    bool woven =
        network->shape == TS_RANDOM_NETWORK ? weave_at_random(&w, network->degree)
        : network->shape == TS_PREFERENTIAL
            ? flush(&w, weave_preferentially(&w, half))
            : weave_small_world(&w, half, network->shape == TS_SMALL_WORLD ? network->rewiring : 0);
    ts_close_questions(world);
    return woven;
}
