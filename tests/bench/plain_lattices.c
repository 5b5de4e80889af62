/* Wolf-sheep and Schelling as anyone would write them in C: one thread, arrays of structs, and a
 * generator with state. Each rule is carried out in the order that the public benchmark gives. */
#include "bench/baselines.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Steele, Lea and Flood's SplitMix64. */
static inline uint64_t next_bits(uint64_t *state)
{
    uint64_t bits = *state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

static inline int below(uint64_t *state, int count)
{
    return (int)((next_bits(state) >> 32) * (uint64_t)count >> 32);
}

static inline bool chance(uint64_t *state, double probability)
{
    return (double)(int64_t)(next_bits(state) >> 11) * 0x1p-53 < probability;
}

/* ---- Wolf-sheep ---- */

typedef struct animal {
    int x, y;
    double energy; /* -1 once it is dead */
} animal;

typedef struct herd {
    animal *at;
    int count, capacity;
} herd;

static inline void add(herd *all, animal one)
{
    if (all->count == all->capacity) {
        all->capacity = 2 * all->capacity + 256;
        animal *larger = allocate((size_t)all->capacity, sizeof *larger);
        if (all->at)
            memcpy(larger, all->at, (size_t)all->count * sizeof *larger);
        free(all->at);
        all->at = larger;
    }
    all->at[all->count++] = one;
}

/* Drops the dead, and shuffles the rest. */
static void line_up(herd *all, uint64_t *random)
{
    int count = 0;
    for (int i = 0; i < all->count; i++) {
        animal one = all->at[i];
        if (one.energy < 0)
            continue;
        int other = below(random, count + 1);
        all->at[count++] = all->at[other];
        all->at[other] = one;
    }
    all->count = count;
}

/* Returns its new cell. */
static inline int roam(animal *one, int size, uint64_t *random)
{
    static const int steps[8][2] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                    {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    for (;;) {
        const int *step = steps[below(random, 8)];
        int x = one->x + step[0];
        int y = one->y + step[1];
        if (x >= 0 && x < size && y >= 0 && y < size) {
            *one = (animal){x, y, one->energy - 1};
            return y * size + x;
        }
    }
}

static inline void live(herd *all, int index, double least, double breeding, uint64_t *random)
{
    if (all->at[index].energy < least) {
        all->at[index].energy = -1;
    } else if (chance(random, breeding)) {
        all->at[index].energy /= 2;
        add(all, all->at[index]);
    }
}

static void hunt(herd *wolves, herd *sheep, const meadow *m, int *first, uint64_t *random)
{
    /* A wolf eats the first of its cell's list: a lamb, or else the sheep that came last. */
    int *next = allocate((size_t)sheep->count + 1, sizeof *next);
    memset(first, 0, (size_t)m->size * (size_t)m->size * sizeof *first);
    for (int i = 0; i < sheep->count; i++) {
        int cell = sheep->at[i].y * m->size + sheep->at[i].x;
        if (sheep->at[i].energy >= 0) {
            next[i] = first[cell];
            first[cell] = i + 1;
        }
    }
    for (int i = 0, count = wolves->count; i < count; i++) {
        int cell = roam(&wolves->at[i], m->size, random);
        if (first[cell]) {
            sheep->at[first[cell] - 1].energy = -1;
            first[cell] = next[first[cell] - 1];
            wolves->at[i].energy += 13;
        }
        live(wolves, i, 0, m->wolf_breeding, random);
    }
    free(next);
}

lattice_run plain_wolf_sheep(const meadow *m, int ticks, int seed)
{
    uint64_t random = (uint64_t)seed;
    int cells = m->size * m->size;
    int *countdown = allocate((size_t)cells, sizeof *countdown);
    int *first = allocate((size_t)cells, sizeof *first);
    herd herds[2] = {0};
    for (int i = 0; i < m->sheep + m->wolves; i++) {
        animal one = {.x = below(&random, m->size)};
        one.y = below(&random, m->size);
        one.energy = 1 + below(&random, i < m->sheep ? 10 : 26);
        add(&herds[i >= m->sheep], one);
    }
    for (int cell = 0; cell < cells; cell++)
        countdown[cell] = chance(&random, 0.5) ? 0 : 1 + below(&random, m->regrowth);

    lattice_run run = {0};
    for (int tick = 0; tick < ticks; tick++) {
        line_up(&herds[0], &random);
        line_up(&herds[1], &random);
        run.agent_steps += herds[0].count + herds[1].count;
        for (int i = 0, count = herds[0].count; i < count; i++) {
            int cell = roam(&herds[0].at[i], m->size, &random);
            if (countdown[cell] == 0) {
                herds[0].at[i].energy += 5;
                countdown[cell] = m->regrowth;
            }
            live(&herds[0], i, 1, m->sheep_breeding, &random);
        }
        hunt(&herds[1], &herds[0], m, first, &random);
        for (int cell = 0; cell < cells; cell++)
            countdown[cell] -= countdown[cell] > 0;
    }
    for (int kind = 0; kind < 2; kind++) {
        line_up(&herds[kind], &random);
        run.results[kind] = herds[kind].count;
        free(herds[kind].at);
    }
    free(countdown);
    free(first);
    return run;
}

/* ---- Schelling ---- */

typedef struct household {
    int x, y, group;
} household;

static inline void settle(household *one, uint8_t *groups, int size, uint64_t *random)
{
    do {
        one->x = below(random, size);
        one->y = below(random, size);
    } while (groups[one->y * size + one->x]);
    groups[one->y * size + one->x] = (uint8_t)one->group;
}

static inline int count_alike(const household *one, const uint8_t *groups, const town *t)
{
    int left = one->x > t->radius ? one->x - t->radius : 0;
    int top = one->y > t->radius ? one->y - t->radius : 0;
    int right = one->x + t->radius < t->size ? one->x + t->radius : t->size - 1;
    int bottom = one->y + t->radius < t->size ? one->y + t->radius : t->size - 1;
    int alike = -1;
    for (int y = top; y <= bottom; y++)
        for (int x = left; x <= right; x++)
            alike += groups[y * t->size + x] == one->group;
    return alike;
}

lattice_run plain_schelling(const town *t, int ticks, int seed)
{
    uint64_t random = (uint64_t)seed;
    uint8_t *groups = allocate((size_t)t->size * (size_t)t->size, sizeof *groups);
    household *all = allocate((size_t)t->agents, sizeof *all);
    for (int i = 0; i < t->agents; i++) {
        all[i].group = 1 + i % 2;
        settle(&all[i], groups, t->size, &random);
    }
    int happy = 0;
    for (int tick = 0; tick < ticks; tick++) {
        for (int i = 1; i < t->agents; i++) {
            household one = all[i];
            int other = below(&random, i + 1);
            all[i] = all[other];
            all[other] = one;
        }
        happy = 0;
        for (household *one = all; one < all + t->agents; one++) {
            if (count_alike(one, groups, t) >= t->needs) {
                happy++;
            } else {
                int old = one->y * t->size + one->x;
                settle(one, groups, t->size, &random);
                groups[old] = 0;
            }
        }
    }
    free(groups);
    free(all);
    return (lattice_run){(double)t->agents * ticks, {happy, 0}};
}
