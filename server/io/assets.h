/* Files that the build embeds in the program, by tools/embed.sh. */
#ifndef TS_IO_ASSETS_H
#define TS_IO_ASSETS_H

#include <stddef.h>
#include <string.h>

typedef struct ts_asset {
    const char *name; /* the file's name without its folder */
    const char *data; /* followed by a NUL that `size` does not count */
    size_t size;
} ts_asset;

/* Each list is in order of name and ends with a NULL name. */
extern const ts_asset ts_scenario_assets[]; /* scenarios/ */
extern const ts_asset ts_map_assets[];      /* maps/ */
extern const ts_asset ts_about_assets[];    /* the visitor's part of docs/models/ */
extern const ts_asset ts_web_assets[];      /* the page, bundled from web/ */
extern const ts_asset ts_report_assets[];   /* the reports' script and style, from web/report/ */

static inline const ts_asset *ts_asset_find(const ts_asset *list, const char *name)
{
    for (; list->name; list++)
        if (strcmp(list->name, name) == 0)
            return list;
    return NULL;
}

#endif
