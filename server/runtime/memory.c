#include "runtime/memory.h"

#include "platform/machine.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    SMALLEST_BUFFER = 1024,
    SMALLEST_CHUNK = 16384,
};

struct ts_chunk {
    struct ts_chunk *next;
    size_t size;
    char bytes[];
};

/* The byte before the lines says how far back their block starts. */
void *ts_zeroed_lines(size_t count, size_t size)
{
    if (size > 0 && count > (SIZE_MAX - TS_CACHE_LINE) / size)
        return NULL;
    unsigned char *block = calloc(count * size + TS_CACHE_LINE, 1);
    if (!block)
        return NULL;
    size_t skipped = TS_CACHE_LINE - (uintptr_t)block % TS_CACHE_LINE;
    block[skipped - 1] = (unsigned char)skipped;
    return block + skipped;
}

void ts_free_lines(void *lines)
{
    unsigned char *start = lines;
    if (start)
        free(start - start[-1]);
}

void *ts_buffer_grow(ts_buffer *buffer, size_t size)
{
    size += size / 2 + SMALLEST_BUFFER;
    void *data = realloc(buffer->data, size);
    if (data)
        *buffer = (ts_buffer){data, size};
    return data;
}

void ts_buffer_free(ts_buffer *buffer)
{
    free(buffer->data);
    *buffer = (ts_buffer){0};
}

static void enter(ts_arena *arena, struct ts_chunk *chunk)
{
    arena->current = chunk;
    arena->next = chunk->bytes;
    arena->left = chunk->size;
}

/* Moves on to the next chunk with room. Each new chunk is twice the last, so there are few; the
 * pages of one cost nothing until they are touched. */
bool ts_arena_advance(ts_arena *arena, size_t size)
{
    struct ts_chunk **link = arena->current ? &arena->current->next : &arena->first;
    size_t last = arena->current ? arena->current->size : 0;
    for (; *link && (*link)->size <= size; link = &(*link)->next)
        last = (*link)->size;

    if (!*link) {
        size_t bytes = 2 * (last > size ? last : size) + SMALLEST_CHUNK;
        *link = malloc(sizeof **link + bytes);
        if (!*link)
            return false;
        ts_ask_for_huge_pages(*link, bytes); /* a large world writes all of it in every stage */
        **link = (struct ts_chunk){.size = bytes};
        arena->size += bytes;
    }
    enter(arena, *link);
    return true;
}

void ts_arena_reset(ts_arena *arena)
{
    if (arena->first)
        enter(arena, arena->first);
}

void ts_arena_free(ts_arena *arena)
{
    while (arena->first) {
        struct ts_chunk *next = arena->first->next;
        free(arena->first);
        arena->first = next;
    }
    *arena = (ts_arena){0};
}
