#include "models/crowd/floor/properties.h"

#include <tileswarm/storeys.h>

#define SOURCES TS_ROLE(TS_AREA_SOURCE)
#define OPENINGS (TS_ROLE(TS_AREA_EXIT) | TS_ROLE(TS_AREA_DOOR))
#define PEOPLE (TS_ROLE(TS_AREA_START) | SOURCES)
#define ZONES TS_ROLE(TS_AREA_ZONE)

const ts_area_property crowd_area_properties[] = {
    {"count", PEOPLE},
    {"density", PEOPLE},
    {"exit", PEOPLE},
    {"via", PEOPLE},
    {"speed", PEOPLE},
    {"speed_spread", PEOPLE},
    {"speed_sd", PEOPLE},
    {"speed_down", PEOPLE},
    {"speed_up", PEOPLE},
    {"size", PEOPLE},
    {"profile", PEOPLE},
    {"delay", PEOPLE},
    {"delay_spread", PEOPLE},
    {"delay_sd", PEOPLE},
    {"rate", SOURCES | OPENINGS},
    {"from", SOURCES | OPENINGS},
    {"until", SOURCES | OPENINGS},
    {"speed_factor", ZONES},
    {"stairs", ZONES},
    {"wait", ZONES},
    {"wait_spread", ZONES},
    {"wait_sd", ZONES},
    {TS_USES_STOREYS},
    {NULL, 0},
};

bool crowd_read_property(const ts_area *area, crowd_property wanted, ts_error *error)
{
    const char *text = ts_area_text(area, wanted.key);
    *wanted.value = ts_area_number(area, wanted.key, NAN);
    return !text || (*wanted.value >= wanted.least && *wanted.value <= wanted.most) ||
           ts_refuse(error, "map",
                     "%s of area \"%.60s\" must be a number from %g to %g, not \"%.30s\"",
                     wanted.key, area->name, wanted.least, wanted.most, text);
}
