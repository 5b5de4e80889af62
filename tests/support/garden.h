/* A model that does at random all that births, patches and lattices allow. */
#ifndef TESTS_SUPPORT_GARDEN_H
#define TESTS_SUPPORT_GARDEN_H

#include <tileswarm/model.h>

typedef enum garden_shape {
    GARDEN_BOX,
    GARDEN_TORUS,
    GARDEN_MAP,
} garden_shape;

/* Its metrics `water` and `removed` come from its own book-keeping: water is only ever
 * moved about, and every agent is counted as it goes. */
ts_model garden_model(bool lattice, garden_shape shape);

#endif
