/* A building's flights of stairs, cut into its atlas. */
#ifndef TS_SPACE_FLIGHTS_H
#define TS_SPACE_FLIGHTS_H

#include "space/building.h"

/* For an atlas whose storeys are painted. Lays the seams, takes the wells out of the storeys, and
 * opens the flights and the aprons. Refuses a stair that meets no floor. */
bool ts_cut_flights(ts_map *atlas, ts_error *error);

#endif
