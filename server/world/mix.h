/* Scrambling the bits of a number. */
#ifndef TS_WORLD_MIX_H
#define TS_WORLD_MIX_H

#include <stdint.h>

/* Jon Maiga's mx3: a bijection that makes sound random numbers of a counter, in a fifth of the time
 * that Philox takes. */
static inline uint64_t ts_mix(uint64_t bits)
{
    const uint64_t multiplier = UINT64_C(0xBEA225F9EB34556D);
    bits = (bits ^ bits >> 32) * multiplier;
    bits = (bits ^ bits >> 29) * multiplier;
    bits = (bits ^ bits >> 32) * multiplier;
    return bits ^ bits >> 29;
}

#endif
