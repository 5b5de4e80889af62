#include "runtime/ram.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static double limit_in(const char *path)
{
    char line[64] = "";
    FILE *file = fopen(path, "re");
    double bytes = file && fgets(line, sizeof line, file) ? strtod(line, NULL) : 0;
    if (file)
        (void)fclose(file);
    return bytes > 0 ? bytes : INFINITY;
}

/* `line` is "ID:CONTROLLERS:PATH", with no controllers in version 2. Every ancestor counts. */
static double tightest_limit(char *line)
{
    strsep(&line, ":");
    const char *controllers = strsep(&line, ":");
    char *group = strsep(&line, "\n");
    if (!group || (*controllers && strcmp(controllers, "memory") != 0))
        return INFINITY;
    double tightest = INFINITY;
    for (char *cut = group + strlen(group); cut; cut = strrchr(group, '/')) {
        *cut = '\0';
        char path[2 * PATH_MAX];
        (void)snprintf(path, sizeof path, "/sys/fs/cgroup/%s%s/%s", controllers, group,
                       *controllers ? "memory.limit_in_bytes" : "memory.max");
        tightest = fmin(tightest, limit_in(path));
    }
    return tightest;
}

size_t ts_ram_size(void)
{
    double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    FILE *file = fopen("/proc/self/cgroup", "re");
    char line[PATH_MAX];
    while (file && fgets(line, sizeof line, file))
        bytes = fmin(bytes, tightest_limit(line));
    if (file)
        (void)fclose(file);
    return (size_t)bytes;
}
