#include "world/social/rows.h"

#include <stdlib.h>
#include <string.h>

static void release(ts_row_page *page)
{
    if (page && --page->holders == 0)
        free(page);
}

void ts_rows_clear(ts_rows *rows)
{
    for (uint32_t i = 0; i < rows->page_count; i++)
        release(rows->pages[i]);
    free((void *)rows->pages);
    *rows = (ts_rows){.values = rows->values};
}

bool ts_rows_reach(ts_rows *rows, uint32_t page_count)
{
    if (page_count <= rows->page_count)
        return true;
    ts_row_page **pages = realloc((void *)rows->pages, page_count * sizeof(ts_row_page *));
    if (!pages)
        return false;
    rows->pages = pages;
    while (rows->page_count < page_count)
        pages[rows->page_count++] = NULL;
    return true;
}

bool ts_rows_copy(ts_rows *copy, const ts_rows *rows)
{
    if (!ts_rows_reach(copy, rows->page_count))
        return false;
    for (uint32_t i = 0; i < copy->page_count; i++) {
        ts_row_page *page = i < rows->page_count ? rows->pages[i] : NULL;
        if (page == copy->pages[i])
            continue;
        if (page)
            page->holders++;
        release(copy->pages[i]);
        copy->pages[i] = page;
    }
    copy->values = rows->values;
    copy->count = rows->count;
    return true;
}

uint32_t ts_next_row(const ts_rows *rows, uint32_t number)
{
    for (uint64_t next = number; next / TS_PAGE < rows->page_count;) {
        if (ts_row(rows, (uint32_t)next).count > 0)
            return (uint32_t)next;
        next += rows->pages[next / TS_PAGE] ? 1 : TS_PAGE - next % TS_PAGE;
    }
    return TS_NOBODY;
}

/* The first place from `first` to `end` whose id is not below `id`. */
static uint32_t place_of(const uint32_t *ids, uint32_t first, uint32_t end, uint32_t id)
{
    while (first < end) {
        uint32_t middle = first + (end - first) / 2;
        bool below = ids[middle] < id;
        first = below ? middle + 1 : first;
        end = below ? end : middle;
    }
    return first;
}

/* A page that is being made from an old one. */
typedef struct merger {
    const ts_row_page *old;
    ts_row_page *page;
    size_t values;
    uint32_t read, written; /* places in the two */
    uint32_t started;       /* rows whose start is set */
} merger;

/* Carries over all that lies before a place in a row of the old page. */
static void carry_over(merger *m, uint32_t row, uint32_t place)
{
    for (; m->started <= row; m->started++)
        m->page->start[m->started] = m->old->start[m->started] - m->read + m->written;
    size_t count = place - m->read;
    if (count == 0)
        return;
    memcpy(m->page->id + m->written, m->old->id + m->read, count * sizeof(uint32_t));
    if (m->values > 0)
        memcpy(m->page->value + m->written * m->values, m->old->value + m->read * m->values,
               count * m->values * sizeof(double));
    m->written += (uint32_t)count;
    m->read = place;
}

static void merge_edit(merger *m, const ts_keyed *edit)
{
    uint32_t row = (uint32_t)(edit->key >> 32) % TS_PAGE;
    uint32_t id = (uint32_t)edit->key;
    uint32_t end = m->old->start[row + 1];
    uint32_t place = place_of(m->old->id, m->old->start[row], end, id);
    carry_over(m, row, place);
    m->read += place < end && m->old->id[place] == id;
    if (!edit->item)
        return;
    if (m->values > 0)
        memcpy(m->page->value + m->written * m->values, edit->item, m->values * sizeof(double));
    m->page->id[m->written++] = id;
}

static bool edit_page(ts_rows *rows, ts_row_page **page, const ts_keyed *edits, size_t count)
{
    static const ts_row_page empty;
    merger m = {.old = *page ? *page : &empty, .values = (size_t)rows->values};
    uint32_t old_count = m.old->start[TS_PAGE];
    size_t room = (old_count + count + 1) / 2 * 2; /* even, so that the values are aligned */
    m.page = malloc(sizeof *m.page + room * (sizeof(uint32_t) + m.values * sizeof(double)));
    if (!m.page)
        return false;
    m.page->value = (double *)(m.page->id + room);
    m.page->holders = 1;
    for (size_t i = 0; i < count; i++)
        if (i + 1 == count || edits[i].key != edits[i + 1].key)
            merge_edit(&m, &edits[i]);
    carry_over(&m, TS_PAGE, old_count);

    atomic_fetch_add_explicit(&rows->count, (size_t)m.written - old_count, memory_order_relaxed);
    release(*page);
    *page = m.written > 0 ? m.page : NULL;
    if (m.written == 0)
        free(m.page);
    return true;
}

static uint32_t page_of(const ts_keyed *edit)
{
    return (uint32_t)(edit->key >> 32) / TS_PAGE;
}

bool ts_rows_edit(ts_rows *rows, const ts_keyed *edits, size_t count)
{
    for (size_t first = 0, end = 0; first < count; first = end) {
        uint32_t page = page_of(&edits[first]);
        while (end < count && page_of(&edits[end]) == page)
            end++;
        if (!edit_page(rows, &rows->pages[page], edits + first, end - first))
            return false;
    }
    return true;
}
