/* A model that uses all of social.h by random rules, each of which conserves its coins. Its seed
 * also sets how often each rule is followed. Compiled with -DBAZAAR_SPACE=..., it is a plugin. */
#ifndef TESTS_SUPPORT_BAZAAR_H
#define TESTS_SUPPORT_BAZAAR_H

#include <tileswarm/social.h>

typedef enum bazaar_space {
    BAZAAR_NO_SPACE,
    BAZAAR_PLANE,
    BAZAAR_LATTICE
} bazaar_space;

/* It has the parameters traders, capacity and reckless; the links friends and debts, which are
 * directed; the groups guilds; and the metrics coins, returned and deals. Each trader starts with 5
 * coins. */
ts_model bazaar_model(bazaar_space space);

#endif
