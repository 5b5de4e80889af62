/*
 * Shorthand for a table of parameters. Define PARAMS as the model's parameter struct.
 *
 * A row starts with one of these, and goes on with: default, least, most, unit, help, and where it
 * belongs.
 */
#ifndef TS_MODELS_COMMON_PARAMS_H
#define TS_MODELS_COMMON_PARAMS_H

#include <tileswarm/model.h>

#define NAMED(key, member, its_type)                                                               \
    .name = #key, .offset = offsetof(PARAMS, member), .type = (its_type)
#define REAL(member) NAMED(member, member, TS_REAL)
#define WHOLE(member) NAMED(member, member, TS_INTEGER)

/* The most of one kind that a parameter may ask for. Memory is the real limit. */
#define MOST_AGENTS 2e9

/* Of the contractile body that the struct holds as `body`. */
#define BODY(member) NAMED(member, body.member, TS_REAL)

/* These go on with the help. The first choice is the default. */
#define SWITCH(member, initial) NAMED(member, member, TS_BOOLEAN), (initial), 0, 1, NULL
#define CHOICE(member) NAMED(member, member, TS_CHOICE), 0, 0, 0, NULL
#define AMONG(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})

/* A whole row, for a model that averages its order over time. */
#define AVERAGE_FROM(initial)                                                                      \
    WHOLE(average_from), (initial), 0, 1e9, "ticks",                                               \
        "The tick at which averages over time begin.", .group = "Measuring"

/* In the model's table: a list, and its length. */
#define LIST(member, count, rows) .member = (rows), .count = TS_COUNT(rows)

#define LIVE(heading) .live = true, .group = (heading)

#endif
