/* The network epidemic as a plain program, for bench_network.py: a byte a person, and the links in
 * compressed rows. Takes the number of people, and prints the seconds of the set-up and of 100
 * ticks, and the share who have been ill. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    WELL,
    ILL,
    IMMUNE,
    LINKS_EACH = 5,
    TICKS = 100,
};

static double draw(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

static void *zeros(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory)
        abort();
    return memory;
}

/* Draws the same links twice: to count each person's, and then to fill in the rows. */
static void link_people(size_t people, uint32_t *starts, uint32_t *contacts)
{
    for (int pass = 0; pass < 2; pass++) {
        uint64_t state = 1;
        for (size_t i = 0; i < people * LINKS_EACH; i++) {
            uint32_t ends[2];
            for (int end = 0; end < 2; end++)
                ends[end] = (uint32_t)(draw(&state) * (double)people);
            for (int end = 0; end < 2; end++) {
                if (pass == 0)
                    starts[ends[end]]++;
                else
                    contacts[--starts[ends[end]]] = ends[!end];
            }
        }
        for (size_t i = 0; pass == 0 && i < people; i++)
            starts[i + 1] += starts[i];
    }
}

int main(int argc, char **argv)
{
    size_t people = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    if (people == 0)
        return 2;
    uint32_t *starts = zeros(people + 1, sizeof *starts);
    uint32_t *contacts = zeros(people * 2 * LINKS_EACH, sizeof *contacts);
    uint8_t *now = zeros(people, 1);
    uint8_t *next = zeros(people, 1);
    link_people(people, starts, contacts);
    uint64_t state = 2;
    for (size_t i = 0; i < people; i++)
        next[i] = draw(&state) < 0.01 ? ILL : WELL;

    clock_t began = clock();
    for (int tick = 0; tick < TICKS; tick++) {
        memcpy(now, next, people);
        for (size_t i = 0; i < people; i++) {
            if (now[i] == ILL && draw(&state) < 0.1)
                next[i] = IMMUNE;
            for (uint32_t at = starts[i]; now[i] == WELL && at < starts[i + 1]; at++)
                if (now[contacts[at]] == ILL && draw(&state) < 0.02)
                    next[i] = ILL;
        }
    }
    double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    size_t touched = 0;
    for (size_t i = 0; i < people; i++)
        touched += next[i] != WELL;
    printf("%g %g %g\n", (double)began / CLOCKS_PER_SEC, seconds, (double)touched / (double)people);
    free(starts);
    free(contacts);
    free(now);
    free(next);
    return 0;
}
