/*
 * A sorted list of ids for each of many numbers, such as the other ends of each agent's links.
 *
 * The rows of TS_PAGE numbers lie end to end in one page. A page never changes: an edit makes a new
 * one. So a copy of all rows need only share their pages, and a long row costs only its length.
 */
#ifndef TS_WORLD_SOCIAL_ROWS_H
#define TS_WORLD_SOCIAL_ROWS_H

#include "world/store/sort.h"

#include <stdatomic.h>
#include <tileswarm/social.h>

enum {
    TS_PAGE = 512
};

typedef struct ts_row_page {
    double *value;               /* for each id, after all of those */
    uint32_t holders;            /* the ts_rows that share it */
    uint32_t start[TS_PAGE + 1]; /* of each row in `id`, and the end */
    uint32_t id[];
} ts_row_page;

/* All zeros is empty. */
typedef struct ts_rows {
    ts_row_page **pages; /* NULL where all rows are empty */
    uint32_t page_count;
    int values;          /* numbers beside each id */
    atomic_size_t count; /* of ids in all. Relaxed: it is read once the workers are at rest. */
} ts_rows;

static inline ts_ids ts_row(const ts_rows *rows, uint32_t number)
{
    if (number / TS_PAGE >= rows->page_count || !rows->pages[number / TS_PAGE])
        return (ts_ids){0};
    const ts_row_page *page = rows->pages[number / TS_PAGE];
    const uint32_t *start = page->start + number % TS_PAGE;
    return (ts_ids){page->id + start[0], page->value + (size_t)start[0] * (size_t)rows->values,
                    (int)(start[1] - start[0])};
}

/* The first number from `number` on whose row is not empty, or TS_NOBODY. */
uint32_t ts_next_row(const ts_rows *rows, uint32_t number);

/* Lets it have that many pages. False if memory runs out. */
bool ts_rows_reach(ts_rows *rows, uint32_t page_count);

/* Each edit's key is a row's number and an id, and its item is the id's values, or NULL to remove
 * it. They must be sorted and within reach, and of equal keys the last counts. Threads may edit
 * different pages at once. False if memory runs out. */
bool ts_rows_edit(ts_rows *rows, const ts_keyed *edits, size_t count);

/* Makes `copy` the same as `rows`. False if memory runs out. */
bool ts_rows_copy(ts_rows *copy, const ts_rows *rows);

void ts_rows_clear(ts_rows *rows);

#endif
