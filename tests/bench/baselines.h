/* Plain programs that the engine is measured against. They share no code with it. */
#ifndef TESTS_BENCH_BASELINES_H
#define TESTS_BENCH_BASELINES_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Stepping only, without set-up. */
typedef struct timing {
    double agent_steps, seconds;
} timing;

timing plain_flock(int count, double size, double sight, int ticks, int seed);

/* One game at 4 m/s, until all are zombies or `ticks` have passed. */
timing plain_pursuit(int humans, int ticks, int seed);

typedef struct meadow {
    int size, sheep, wolves, regrowth;
    double sheep_breeding, wolf_breeding;
} meadow;

typedef struct town {
    int size, agents, radius, needs;
} town;

/* A whole run, with its set-up. */
typedef struct lattice_run {
    double agent_steps;
    double results[2]; /* at the end: sheep and wolves; or the happy */
} lattice_run;

lattice_run plain_wolf_sheep(const meadow *m, int ticks, int seed);
lattice_run plain_schelling(const town *t, int ticks, int seed);

static inline double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

static inline void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory) {
        perror("bench");
        exit(1);
    }
    return memory;
}

/* Stops the compiler from dropping the work that filled this memory. */
static inline void keep(const void *memory)
{
    __asm__ volatile("" : : "r"(memory) : "memory");
}

#endif
