/* The portable kernels, in registers of two doubles as NEON and SSE2 have them, and the choice
 * among the sets. */
#include "world/viewer/kernels.h"

#define WIDTH 2
#define KERNEL

typedef double reals __attribute__((vector_size(16)));
typedef int64_t words __attribute__((vector_size(16)));

static inline reals choose(words first, reals a, reals b)
{
    return (reals)(((words)a & first) | ((words)b & ~first));
}

/* If either is NaN, both give `b`. */
static inline reals lesser(reals a, reals b)
{
    return choose(a < b, a, b);
}

static inline reals greater(reals a, reals b)
{
    return choose(a > b, a, b);
}

/* A comparison's outcome, as a bit for each lane. */
static inline unsigned signs(words outcome)
{
    return (unsigned)((outcome[0] & 1) | (outcome[1] & 2));
}

/* Writes the slot and the square of each lane whose bit is set, and returns how many there are. It
 * may write a whole register's worth. */
static inline uint32_t append(uint32_t *hits, double *squares, unsigned lanes, uint32_t slot,
                              reals square)
{
    unsigned first = lanes & 1;
    hits[0] = slot;
    squares[0] = square[0];
    hits[first] = slot + 1;
    squares[first] = square[1];
    return first + (lanes >> 1);
}

#include "world/viewer/lanes.h"

static const ts_kernels portable = {"portable", collect, sum, shortlist};

const ts_kernels *ts_kernels_at(int index)
{
    const ts_kernels *sets[] = {ts_avx512_kernels(), ts_avx2_kernels(), &portable};
    for (int i = 0; i < TS_COUNT(sets); i++)
        if (sets[i] && index-- == 0)
            return sets[i];
    return NULL;
}
