/* What the machine offers this process. */
#ifndef TS_PLATFORM_MACHINE_H
#define TS_PLATFORM_MACHINE_H

#include <stdbool.h>
#include <stddef.h>

/* The CPUs that it may keep busy, by its affinity, its cgroup's quota and its share among the
 * machine's MPI ranks. At least 1. */
int ts_cpu_count(void);

/* Whether it can start any. */
bool ts_has_threads(void);

/* The bytes that it may use: the machine's, or its cgroup's if that is less. */
size_t ts_ram_size(void);

/* A hint that all of this memory will be used again and again. */
void ts_ask_for_huge_pages(void *memory, size_t size);

/* Up to 256 bytes that nobody can guess. False, with errno set, on failure. */
bool ts_random_secret(void *bytes, size_t size);

#endif
