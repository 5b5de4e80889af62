#include "space/openings.h"

#include "space/morphology.h"
#include "space/regions.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Moves past the next number of a choice. 0 at its end, and -1 at anything else. */
static int next_number(const char **choice)
{
    *choice += strspn(*choice, " ,;");
    if (**choice == '\0')
        return 0;
    char *end = NULL;
    long number = strtol(*choice, &end, 10);
    *choice = end;
    return number >= 1 && number <= TS_MAX_OPENINGS ? (int)number : -1;
}

int ts_openings_highest(const char *choice)
{
    if (strcasecmp(choice, "all") == 0 || strcasecmp(choice, "none") == 0)
        return 0;
    int highest = -1;
    for (int number = 0; (number = next_number(&choice)) != 0;) {
        if (number < 0)
            return -1;
        highest = number > highest ? number : highest;
    }
    return highest;
}

static bool is_chosen(const char *choice, size_t number)
{
    if (!choice || strcasecmp(choice, "all") == 0)
        return true;
    for (int named = 0; (named = next_number(&choice)) > 0;)
        if ((size_t)named == number)
            return true;
    return false;
}

ts_map *ts_openings_in_edge(const ts_map *map, ts_error *error)
{
    ts_map *gaps = ts_map_create(map->width, map->height, error);
    if (gaps && ts_map_count_edge_walls(map) >= (size_t)map->width + (size_t)map->height) {
        ts_map_invert(gaps);
        ts_map_fill(gaps, (ts_cell_box){1, 1, map->width - 2, map->height - 2}, false);
        ts_map_blend(gaps, TS_EXCEPT, map, 0, 0);
    }
    return gaps;
}

bool ts_openings_list(ts_map *gaps, const char *choice, ts_map_origin *origin, ts_error *error)
{
    ts_regions pieces;
    if (!ts_regions_find(gaps, true, &pieces, error))
        return false;
    origin->opening_count = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        ts_region *piece = &pieces.at[i];
        piece->chosen = is_chosen(choice, i + 1);
        ts_vec span = {piece->right - piece->left - 1, piece->bottom - piece->top - 1, 0};
        if (i < TS_MAX_OPENINGS)
            origin->openings[origin->opening_count++] = (ts_opening){
                {(piece->left + piece->right) / 2.0, (piece->top + piece->bottom) / 2.0},
                ts_length(span) + 1};
    }
    ts_regions_fill(&pieces, false, gaps, false);
    ts_regions_free(&pieces);
    return true;
}
