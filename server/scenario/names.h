/* A list in a model's table, such as its kinds or its metrics, seen as a list of names. */
#ifndef TS_SCENARIO_NAMES_H
#define TS_SCENARIO_NAMES_H

#include <string.h>

typedef struct ts_names {
    const void *rows; /* each starts with its name */
    size_t row_size;
    int count;
} ts_names;

#define TS_NAMES(rows, count) ((ts_names){rows, sizeof *(rows), count})

/* Of a list that ends in NULL, or is NULL itself. */
static inline ts_names ts_names_until_null(const char *const *list)
{
    int count = 0;
    while (list && list[count])
        count++;
    return TS_NAMES(list, count);
}

static inline const char *ts_name_at(ts_names names, int index)
{
    return *(const char *const *)((const char *)names.rows + (size_t)index * names.row_size);
}

/* The first row of that name, or -1. `name` may be NULL. */
static inline int ts_names_find(ts_names names, const char *name)
{
    for (int i = 0; name && i < names.count; i++)
        if (strcmp(ts_name_at(names, i), name) == 0)
            return i;
    return -1;
}

#endif
