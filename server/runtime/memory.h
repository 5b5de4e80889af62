/* Memory that is reused from tick to tick, so that a steady tick allocates nothing. */
#ifndef TS_RUNTIME_MEMORY_H
#define TS_RUNTIME_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

enum {
    TS_CACHE_LINE = 64
};

/* A hint that these bytes will be read soon. They need not exist. */
static inline void ts_prefetch(const void *memory, size_t size)
{
#pragma GCC unroll 4
    for (size_t byte = 0; byte < size; byte += TS_CACHE_LINE)
        __builtin_prefetch((const char *)memory + byte);
}

/* Zeros that start on a cache line, or NULL. As with calloc, and not with aligned_alloc and memset,
 * the pages of a large block take no memory until they are written. */
void *ts_zeroed_lines(size_t count, size_t size);
void ts_free_lines(void *lines);

/* A block that only grows. All zeros is empty. */
typedef struct ts_buffer {
    void *data;
    size_t size;
} ts_buffer;

void *ts_buffer_grow(ts_buffer *buffer, size_t size);
void ts_buffer_free(ts_buffer *buffer);

/* At least `size` bytes, with the old contents kept. NULL only if memory runs out. */
static inline void *ts_buffer_reserve(ts_buffer *buffer, size_t size)
{
    return size < buffer->size ? buffer->data : ts_buffer_grow(buffer, size);
}

/* Hands out pieces that stay in place until the next reset. One thread takes them, and any may
 * read them. All zeros is empty. */
typedef struct ts_arena {
    char *next;
    size_t left, size; /* in the current chunk; of all */
    struct ts_chunk *first, *current;
} ts_arena;

bool ts_arena_advance(ts_arena *arena, size_t size);
void ts_arena_reset(ts_arena *arena);
void ts_arena_free(ts_arena *arena);

/* A piece aligned for doubles and pointers. NULL only if memory runs out. */
static inline void *ts_arena_take(ts_arena *arena, size_t size)
{
    size = (size + sizeof(double) - 1) & ~(sizeof(double) - 1);
    if (size >= arena->left && !ts_arena_advance(arena, size))
        return NULL;
    void *piece = arena->next;
    arena->next += size;
    arena->left -= size;
    return piece;
}

#endif
