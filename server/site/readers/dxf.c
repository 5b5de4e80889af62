#include "site/readers/reader.h"

#include <stdio.h>
#include <string.h>

ts_dxf_parser ts_dxf_parse;

/* A failure sticks to the stream. */
static void write_item(void *stream, const ts_dxf_item *item)
{
    (void)fwrite(item, sizeof *item, 1, stream);
    (void)fwrite(item->layer, strlen(item->layer) + 1, 1, stream);
    (void)fwrite(item->name, strlen(item->name) + 1, 1, stream);
}

void *ts_reader_read(const unsigned char *bytes, size_t size)
{
    char *block = NULL;
    size_t total = 0;
    FILE *stream = open_memstream(&block, &total);
    if (!stream)
        return NULL;
    bool is_read = fwrite(&(ts_drawing_block){0}, sizeof(ts_drawing_block), 1, stream) == 1 &&
                   ts_dxf_parse((const char *)bytes, size, write_item, stream) && !ferror(stream);
    if (fclose(stream) != 0 || !is_read)
        return NULL;
    return memcpy(block, &total, sizeof total);
}
