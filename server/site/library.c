/* The site's one library is its reader of DXF. PROJ, MPI and plugins as files are not to be had. */
#include "platform/library.h"

#include "platform/browser/host.h"
#include "site/readers/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char READER[] = "dxf";

static char failure[sizeof((ts_error *)0)->message]; /* as dlerror keeps its own */

static bool parse_dxf(const char *text, size_t size, ts_dxf_taker *take, void *owner)
{
    ts_drawing_block *block = ts_js_read(READER, text, size, failure, sizeof failure);
    if (!block)
        return false;
    for (const char *at = block->items; at < (const char *)block + block->size;) {
        ts_dxf_item item;
        memcpy(&item, at, sizeof item);
        item.layer = at + sizeof item;
        item.name = item.layer + strlen(item.layer) + 1;
        at = item.name + strlen(item.name) + 1;
        take(owner, &item);
    }
    free(block);
    return true;
}

bool ts_find_module(const char *name, char path[static PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s", READER);
    return strstr(name, READER) != NULL;
}

static void ignore(void *owner, const ts_dxf_item *item)
{
    (void)owner;
    (void)item;
}

/* Reading an empty drawing shows whether the reader can be loaded. */
void *ts_library_open(const char *path, ts_binding binding)
{
    (void)binding;
    static ts_dxf_parser *entry = parse_dxf;
    snprintf(failure, sizeof failure, "a browser cannot load it");
    return strcmp(path, READER) == 0 && parse_dxf("", 0, ignore, NULL) ? &entry : NULL;
}

const char *ts_library_failure(void)
{
    return failure;
}

void *ts_library_symbol(void *library, const char *name)
{
    void *address = NULL;
    if (strcmp(name, TS_DXF_ENTRY) == 0)
        memcpy(&address, library, sizeof address);
    return address;
}
