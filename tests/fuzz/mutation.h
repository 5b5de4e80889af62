/* For targets whose inputs have checksums, and so are changed block by block. */
#ifndef TS_TESTS_FUZZ_MUTATION_H
#define TS_TESTS_FUZZ_MUTATION_H

#include "io/file.h"

#include <stdlib.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* Puts `made` in the input's place and frees it. With none that fits, libFuzzer has its own way. */
static inline size_t replace_input(uint8_t *data, size_t size, size_t room, ts_bytes made)
{
    bool fits = made.data && made.size <= room;
    if (fits)
        memcpy(data, made.data, made.size);
    free(made.data);
    return fits ? made.size : LLVMFuzzerMutate(data, size, room);
}

#endif
