/* The portable kernels, in registers of two doubles as NEON and SSE2 have them, and the choice
 * among the sets. */
#include "world/viewer/kernels.h"

#define WIDTH 2
#define KERNEL

typedef ts_two_values reals;
typedef ts_two_truths words;

#define lesser ts_lesser_two
#define greater ts_greater_two
#define signs ts_truth_bits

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

#include "world/viewer/lanes_collect.h"
#include "world/viewer/lanes_shortlist.h"
#include "world/viewer/lanes_sum.h"

static const ts_kernels portable = {"portable", collect, sum, sum_all, shortlist, shortlist_all};

const ts_kernels *ts_kernels_at(int index)
{
    const ts_kernels *sets[] = {ts_avx512_kernels(), ts_avx2_kernels(), &portable};
    for (int i = 0; i < TS_COUNT(sets); i++)
        if (sets[i] && index-- == 0)
            return sets[i];
    return NULL;
}
