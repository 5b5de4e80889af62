/* A stretch is as many slots of a run as one word has a bit for. */
#ifndef TS_WORLD_VIEWER_STRETCH_H
#define TS_WORLD_VIEWER_STRETCH_H

#include "world/viewer/kernels.h"

enum {
    STRETCH = 64
};

_Static_assert((int)TS_FEW <= STRETCH, "a kind of few is one stretch");

/* A bit for each slot from `first` on that is before `end` and not the asker's own. */
__attribute__((always_inline)) static inline uint64_t wanted_in(const ts_disc *disc, uint32_t first,
                                                                uint32_t end)
{
    uint64_t run = ((uint64_t)(end - first < STRETCH) << (end - first) % STRETCH) - 1;
    return run & ~((uint64_t)(disc->self - first < STRETCH) << (disc->self - first) % STRETCH);
}

#endif
