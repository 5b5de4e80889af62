#ifndef TS_RUNTIME_RAM_H
#define TS_RUNTIME_RAM_H

#include <stddef.h>

/* The bytes that this process may use: the machine's, or its cgroup's if that is less. */
size_t ts_ram_size(void);

#endif
