#include "io/maps/ways_out.h"

#include "runtime/number.h"
#include "space/doors.h"
#include "space/morphology.h"
#include "space/openings.h"
#include "space/outdoors.h"

#include <strings.h>

static bool open_doors(ts_map *map, const ts_map *ink, const ts_reading *reading,
                       ts_warnings *warnings, ts_error *error)
{
    double cells_a_metre = map->frame.scaled ? 1 / map->frame.cell : 0;
    if (reading->width > 0)
        cells_a_metre = map->width / reading->width;
    if (*reading->doors && cells_a_metre == 0) {
        ts_warn(warnings, "No door was opened, since a door's size needs the scale. Set map_width "
                          "to its true width.");
        return true;
    }
    ts_outdoors outdoors = {0};
    bool done = !*reading->doors || ts_outdoors_find_past_windows(map, ink, &outdoors, error);
    ts_point place;
    for (const char *list = reading->doors; done && ts_next_place(&list, &place);) {
        bool cut = false;
        ts_point at = ts_frame_to_cells(&map->frame, place);
        done = ts_cut_door(map, outdoors.ground, at, cells_a_metre, &cut, error);
        if (!cut)
            ts_warn(warnings, "No door was opened at %s,%s: no wall between two floors is near it.",
                    ts_number_format(place.x).text, ts_number_format(place.y).text);
    }
    ts_outdoors_free(&outdoors);
    return done;
}

/* Numbers the gaps, and keeps those that map_exits names. Settings come one at a time, and a later
 * one may change the openings, so a number that is too high is no error. */
static bool choose_gaps(ts_map *gaps, const char *choice, ts_map_origin *origin, bool *named,
                        ts_error *error)
{
    if (!ts_openings_list(gaps, NULL, origin, error))
        return false;
    *named =
        strcasecmp(choice, "none") == 0 || (*choice && origin->opening_count > 0 &&
                                            ts_openings_highest(choice) <= origin->opening_count);
    if (*choice && !*named)
        ts_warn(&origin->warnings,
                "map_exits is %s, but the openings in the outer wall number %d, so it was not "
                "used. 'map info' with the same settings lists them.",
                choice, origin->opening_count);
    return !*named || ts_openings_list(gaps, choice, origin, error);
}

/* Green inside the building, or in its doorways, says which openings are exits, and so does
 * map_exits. With neither, all are. */
static bool close_outdoors(ts_map *map, ts_map *exits, ts_outdoors *outdoors, bool named,
                           ts_map_origin *origin, ts_error *error)
{
    ts_map *porches = named ? ts_outdoors_lay_porches(map, outdoors, error) : NULL;
    if (named && !porches)
        return false;
    ts_map_blend(exits, TS_EXCEPT, outdoors->ground, 0, 0);
    bool marked = exits->blocked > 0;
    ts_map_blend(map, TS_EITHER, outdoors->ground, 0, 0);
    if (!marked) {
        ts_map_blend(map, TS_EXCEPT, outdoors->doorsteps, 0, 0);
        ts_map_blend(exits, TS_EITHER, outdoors->doorsteps, 0, 0);
    }
    if (!named && exits->blocked > 0)
        ts_warn(&origin->warnings,
                "The paper around the building was left out, so nobody starts outside, and %s. To "
                "keep it, set map_outside to floor.",
                marked ? "the exits are where it is green" : "each opening to it is an exit");
    map->frame.exits_guessed = !named && !marked;
    origin->outlined = true;
    if (porches)
        ts_map_blend(exits, TS_EXCEPT, porches, 0, 0);
    ts_map_release(porches);
    return true;
}

static bool find_exits(ts_map *map, const ts_map *ink, ts_map *exits, const ts_reading *reading,
                       ts_map_origin *origin, ts_error *error)
{
    bool closes = reading->outside == TS_OUTSIDE_EXIT ||
                  (reading->outside == TS_OUTSIDE_AUTO && (reading->has_exits || *reading->exits));
    map->frame.exits_guessed = exits->blocked == 0;
    if (!closes && !*reading->exits && !reading->lists_openings)
        return true;
    ts_outdoors outdoors;
    bool as_of_old = reading->before_version_3 && !*reading->exits;
    if (as_of_old ? !ts_outdoors_find(map, &outdoors, error)
                  : !ts_outdoors_find_past_windows(map, ink, &outdoors, error))
        return false;
    /* A picture that is cropped to the building has its openings in its edge. */
    ts_map *gaps = outdoors.ground ? ts_map_retain(outdoors.gaps) : ts_openings_in_edge(map, error);
    bool named = false;
    bool done = gaps && choose_gaps(gaps, reading->exits, origin, &named, error) &&
                (!named || !outdoors.ground || ts_outdoors_lay_doorsteps(&outdoors, error));
    if (done && named) /* green may be only the colour of a plan's doors */
        ts_map_fill(exits, (ts_cell_box){0, 0, exits->width, exits->height}, false);
    bool sealed_too = !as_of_old && exits->blocked == 0;
    if (done && closes && outdoors.ground && (outdoors.doorsteps->blocked > 0 || sealed_too)) {
        done = close_outdoors(map, exits, &outdoors, named, origin, error);
    } else if (done && named) {
        ts_map_blend(exits, TS_EITHER, outdoors.ground ? outdoors.doorsteps : gaps, 0, 0);
        map->frame.exits_guessed = false;
    }
    ts_map_release(gaps);
    ts_outdoors_free(&outdoors);
    return done;
}

bool ts_find_ways_out(ts_map *map, const ts_map *ink, ts_map *green, const ts_reading *reading,
                      ts_map_origin *origin, ts_error *error)
{
    bool done = open_doors(map, ink, reading, &origin->warnings, error) &&
                find_exits(map, ink, green, reading, origin, error) &&
                ts_map_mark_exits(map, green, error);
    map->frame.exits_guessed &= reading->marks_guesses;
    return done;
}
