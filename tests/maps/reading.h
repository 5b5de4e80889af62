/* Assertions on what the map reader makes of some bytes, for a scenario of version 1. */
#ifndef TESTS_MAPS_READING_H
#define TESTS_MAPS_READING_H

#include "io/maps/map_file.h"
#include "maps/dice.h"
#include "support/errors.h"

#include <string.h>

/* Parses a copy of exactly `size` bytes, so that the sanitizer sees a read past them. */
static inline ts_map *parse_exactly(const void *bytes, size_t size, ts_error *error)
{
    const ts_map_source source = {.reading.version_1 = true};
    void *copy = malloc(size > 0 ? size : 1);
    assert_non_null(copy);
    memcpy(copy, bytes, size);
    ts_map *map = ts_map_read(copy, size, &source, error);
    free(copy);
    return map;
}

static inline void bytes_read_as(const void *bytes, size_t size, const char *expected)
{
    ts_error error;
    ts_map *map = parse_exactly(bytes, size, &error);
    assert_done(map);
    char *text = ts_map_to_text(map, &error);
    assert_string_equal(text, expected);
    free(text);
    ts_map_release(map);
}

static inline void bytes_refused(const void *bytes, size_t size, const char *expected)
{
    ts_error error;
    assert_refused(parse_exactly(bytes, size, &error), expected);
}

#define READS_AS(literal, expected) bytes_read_as(literal, sizeof(literal) - 1, expected)
#define REFUSED(literal, expected) bytes_refused(literal, sizeof(literal) - 1, expected)

#endif
