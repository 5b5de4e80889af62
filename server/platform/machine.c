#include "platform/machine.h"

#include "platform/cgroup.h"

#include <math.h>
#include <sched.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
};

static const ts_cgroups OWN_CGROUPS = {"/proc/self/cgroup", "/sys/fs/cgroup"};

int ts_cpu_count(void)
{
    double online = (double)sysconf(_SC_NPROCESSORS_ONLN);
    cpu_set_t allowed;
    double cpus =
        sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : online;
    double quota = ceil(ts_cgroup_cpus(OWN_CGROUPS));
    /* Ranks that mpirun has not bound to CPUs of their own share the machine. */
    const char *ranks = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    long sharing = ranks ? strtol(ranks, NULL, 10) : 1;
    if (sharing > 1)
        quota = fmin(quota, online) / (double)sharing;
    return (int)fmax(fmin(cpus, quota), 1);
}

bool ts_has_threads(void)
{
    return true;
}

size_t ts_ram_size(void)
{
    double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (size_t)fmin(installed, ts_cgroup_bytes(OWN_CGROUPS));
}

void ts_ask_for_huge_pages(void *memory, size_t size)
{
    size_t skipped = -(uintptr_t)memory % HUGE_PAGE;
    if (size >= 4 * HUGE_PAGE)
        (void)madvise((char *)memory + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE,
                      MADV_HUGEPAGE);
}

bool ts_random_secret(void *bytes, size_t size)
{
    return getrandom(bytes, size, 0) == (ssize_t)size;
}
