/* A map's "storeys" and "stairs". */
#ifndef TS_IO_MAPS_BUILDING_OBJECT_H
#define TS_IO_MAPS_BUILDING_OBJECT_H

#include "io/maps/map_file.h"
#include "space/building.h"

/* Each storey is a map of any other form, which `read_plan` reads. */
typedef ts_map *ts_plan_reader(const json_t *json, const ts_map_source *source, ts_error *error);

ts_map *ts_map_read_building(const json_t *json, const ts_map_source *source,
                             ts_plan_reader *read_plan, ts_warnings *warnings, ts_error *error);

#endif
