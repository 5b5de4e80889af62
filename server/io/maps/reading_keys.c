#include "io/maps/reading_keys.h"

#include <string.h>

static const char *const inks[] = {"auto", "dark", "light", NULL};
static const char *const outsides[] = {"auto", "floor", "exit", NULL};

static const ts_param keys[] = {
    {"map_ink", offsetof(ts_reading, ink), TS_CHOICE, .choices = inks},
    {"map_threshold", offsetof(ts_reading, threshold), TS_REAL, .max = 1},
    {"map_lines", offsetof(ts_reading, lines), TS_INTEGER, .max = 100},
    {"map_outside", offsetof(ts_reading, outside), TS_CHOICE, .choices = outsides},
};

const ts_param *ts_reading_key(const char *name)
{
    for (int i = 0; i < TS_COUNT(keys); i++)
        if (strcmp(keys[i].name, name) == 0)
            return &keys[i];
    return NULL;
}

void ts_reading_put(ts_reading *reading, const ts_param *key, ts_value value)
{
    char *place = (char *)reading + key->offset;
    if (key->type == TS_REAL)
        memcpy(place, &value.number, sizeof(double));
    else
        memcpy(place, &(int){(int)value.number}, sizeof(int));
}
