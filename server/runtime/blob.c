#include "runtime/blob.h"

#include <stdlib.h>
#include <string.h>

ts_blob *ts_blob_create(const void *bytes, size_t size)
{
    ts_blob *blob = calloc(1, sizeof *blob + size);
    if (!blob)
        return NULL;
    atomic_init(&blob->references, 1);
    blob->size = size;
    if (bytes)
        memcpy(blob->bytes, bytes, size);
    return blob;
}

ts_blob *ts_blob_retain(ts_blob *blob)
{
    /* Relaxed: the caller already holds a reference. */
    if (blob)
        atomic_fetch_add_explicit(&blob->references, 1, memory_order_relaxed);
    return blob;
}

void ts_blob_release(ts_blob *blob)
{
    /* Pairs with every other release, so that the last comes after all their reads. */
    if (blob && atomic_fetch_sub_explicit(&blob->references, 1, memory_order_acq_rel) == 1)
        free(blob);
}
