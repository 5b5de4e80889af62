/* Bytes that never change once filled, shared among threads by counting references. */
#ifndef TS_RUNTIME_BLOB_H
#define TS_RUNTIME_BLOB_H

#include <stdalign.h>
#include <stdatomic.h>
#include <stddef.h>

typedef struct ts_blob {
    atomic_int references;
    size_t size;
    alignas(max_align_t) char bytes[];
} ts_blob;

/* With one reference. Copies `bytes`, or if that is NULL holds zeros. NULL when memory runs out. */
ts_blob *ts_blob_create(const void *bytes, size_t size);

/* Both take NULL. */
ts_blob *ts_blob_retain(ts_blob *blob);
void ts_blob_release(ts_blob *blob);

#endif
