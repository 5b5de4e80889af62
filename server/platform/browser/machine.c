#include "platform/machine.h"

#include "platform/browser/host.h"

int ts_cpu_count(void)
{
    return 1;
}

bool ts_has_threads(void)
{
    return false;
}

size_t ts_ram_size(void)
{
    return (size_t)ts_js_ram_size();
}

void ts_ask_for_huge_pages(void *memory, size_t size)
{
    (void)memory;
    (void)size;
}
