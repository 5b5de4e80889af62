/* A picture as a plan: its walls without the lettering and door swings. */
#include "io/maps/ink.h"
#include "io/maps/map_formats.h"
#include "io/maps/ways_out.h"
#include "space/morphology.h"
#include "space/outdoors.h"
#include "space/regions.h"

enum {
    THICKEST_LETTERING = 12, /* pixels */
    LETTER_STROKES = 12,     /* the largest letter, in widths of the thinnest wall */
    SHORTEST_PIER = 6,       /* likewise */
    WIDEST_WINDOW = 25,      /* in thicknesses of its wall */
    FEWEST_SWINGS = 3,       /* that show green to be a colour of the drawing */
    SMALLEST_PLAN = 150,     /* pixels a side, below which a line cannot be thinner than a wall */
};

/* A piece of wall between two windows is a long, solid bar, which few letters are. */
static bool is_pier(const ts_region *piece, ts_cell_box box, int thinnest)
{
    return piece->cells >= 0.8 * box.width * box.height &&
           fmax(box.width, box.height) >= SHORTEST_PIER * thinnest;
}

static bool is_wall_at(const ts_map *map, bool upright, int along, int across)
{
    return ts_map_any_wall(map, upright ? (ts_cell_box){across, along, 1, 1}
                                        : (ts_cell_box){along, across, 1, 1});
}

/* Whether the first wall that lies one way from a box is the end of one just as thick. */
static bool faces_wall_end(const ts_map *map, ts_cell_box box, bool upright, int way)
{
    int first = upright ? box.column : box.row;
    int thickness = upright ? box.width : box.height;
    int at = upright ? box.row : box.column;
    int left = WIDEST_WINDOW * thickness;
    while (--left > 0 && !is_wall_at(map, upright, at, first + thickness / 2))
        at += way;
    at += way * (thickness / 2); /* its very end may be ragged */
    return left > 0 && is_wall_at(map, upright, at, first + 1) &&
           is_wall_at(map, upright, at, first + thickness - 2) &&
           !is_wall_at(map, upright, at, first - 2) &&
           !is_wall_at(map, upright, at, first + thickness + 1);
}

static ts_cell_box box_of(const ts_region *piece)
{
    return (ts_cell_box){piece->left, piece->top, piece->right - piece->left,
                         piece->bottom - piece->top};
}

/* A post between a door and a window is as small as a letter, but stands in line with its wall.
 * Without it the two would be one wide exit. */
static void put_back_posts(ts_map *map, ts_regions *pieces, int thinnest)
{
    for (ts_region *piece = pieces->at; piece < pieces->at + pieces->count; piece++) {
        ts_cell_box box = box_of(piece);
        bool is_post = false;
        if (piece->chosen && piece->cells >= 0.9 * box.width * box.height)
            for (int i = 0; i < 4; i++)
                is_post |= (i < 2 ? box.width : box.height) > thinnest &&
                           faces_wall_end(map, box, i < 2, i % 2 ? 1 : -1);
        piece->chosen = is_post;
    }
    ts_regions_fill(pieces, true, map, true);
}

/* Letters are often as thick as a thin wall, and thin strokes leave specks where they cross. Both
 * are small pieces that stand alone, as a pillar is; but a pillar is solid. */
static bool drop_lettering(ts_map *map, int thinnest, bool keeps_piers, ts_error *error)
{
    ts_regions pieces = {0};
    ts_map *solid = ts_map_copy_walls(map, error);
    bool found = solid && ts_map_find_squares(solid, 3 * thinnest, error) &&
                 ts_regions_find(map, true, &pieces, error);
    int tallest = LETTER_STROKES * thinnest;
    for (ts_region *piece = pieces.at; found && piece < pieces.at + pieces.count; piece++) {
        ts_cell_box box = box_of(piece);
        piece->chosen = box.width <= tallest && box.height <= tallest &&
                        !ts_map_any_wall(solid, box) &&
                        !(keeps_piers && is_pier(piece, box, thinnest));
    }
    ts_regions_fill(&pieces, true, map, false);
    if (found && keeps_piers)
        put_back_posts(map, &pieces, thinnest);
    ts_regions_free(&pieces);
    ts_map_release(solid);
    return found;
}

static bool drop_lines(ts_map *map, int thinnest, bool keeps_piers, ts_error *error)
{
    return thinnest < 2 || (ts_map_drop_thin(map, thinnest, error) &&
                            drop_lettering(map, thinnest, keeps_piers, error));
}

/* The share of the floor that is not joined to its largest part; 0 if that cannot be told. */
static double parted_share(const ts_map *map)
{
    ts_error ignored;
    ts_regions floor;
    if (!ts_regions_find(map, false, &floor, &ignored))
        return 0;
    const ts_region *largest = ts_region_largest(&floor);
    double share = largest ? 1 - largest->cells / (double)(ts_map_cells(map) - map->blocked) : 0;
    ts_regions_free(&floor);
    return share;
}

static bool has_long_line(const ts_map *set, ts_cell_box building)
{
    ts_error ignored;
    ts_regions lines;
    bool found = !ts_regions_find(set, true, &lines, &ignored);
    for (const ts_region *line = lines.at; line && line < lines.at + lines.count; line++)
        found |= line->right - line->left > building.width / 6 + THICKEST_LETTERING ||
                 line->bottom - line->top > building.height / 6 + THICKEST_LETTERING;
    ts_regions_free(&lines);
    return found;
}

/* Whether a long line went from inside the building. Swings and letters are short, and a frame or a
 * dimension line lies outside. In doubt, one did. */
static bool loses_walls(const ts_map *before, const ts_map *after)
{
    ts_error ignored;
    ts_cell_box box = ts_map_box_of_walls(after);
    ts_map *near =
        3 * after->blocked >= before->blocked ? ts_map_copy_walls(after, &ignored) : NULL;
    ts_map *lost = near ? ts_map_create(after->width, after->height, &ignored) : NULL;
    bool loses = true;
    if (lost && ts_map_thicken(near, 2, &ignored)) {
        ts_map_fill(lost, box, true);
        ts_map_blend(lost, TS_BOTH, before, 0, 0);
        ts_map_blend(lost, TS_EXCEPT, near, 0, 0);
        loses = has_long_line(lost, box);
    }
    ts_outdoors outdoors = {0};
    if (lost && loses && ts_outdoors_find(after, &outdoors, &ignored) && outdoors.ground) {
        ts_map_blend(lost, TS_EXCEPT, outdoors.ground, 0, 0);
        loses = has_long_line(lost, box);
    }
    ts_outdoors_free(&outdoors);
    ts_map_release(lost);
    ts_map_release(near);
    return loses;
}

static double spread_of(const ts_map *map)
{
    ts_cell_box box = ts_map_box_of_walls(map);
    return (double)box.width * box.height;
}

/* The least map_lines that opens the most rooms, takes away the sheet's frame, and leaves the walls
 * standing. */
static int suggest_lines(const ts_map *map)
{
    double parted = map->width + map->height >= 2 * SMALLEST_PLAN ? parted_share(map) : 0;
    double spread = spread_of(map);
    int best = 0;
    /* One loss may be of a frame that is still half there. */
    int losses_left = parted > 0.005 ? 2 : 0;
    for (int thinnest = 2; losses_left > 0 && thinnest <= THICKEST_LETTERING; thinnest++) {
        ts_error ignored;
        ts_map *trial = ts_map_copy_walls(map, &ignored);
        bool stands =
            trial && drop_lines(trial, thinnest, false, &ignored) && !loses_walls(map, trial);
        losses_left -= !stands;
        double share = stands ? parted_share(trial) : 1;
        if (share < 0.7 * parted - 0.001 ||
            (stands && best > 0 && spread_of(trial) < 0.9 * spread)) {
            best = thinnest;
            parted = share;
            spread = spread_of(trial);
        }
        ts_map_release(trial);
    }
    return best;
}

/* The length of the walls' outline, in sides of cells. */
static double outline_of(const ts_map *map)
{
    ts_error ignored;
    double length = 0;
    for (int down = 0; down < 2; down++) {
        ts_map *edge = ts_map_copy_walls(map, &ignored);
        if (edge) {
            ts_map_blend(edge, TS_EXCEPT, map, !down, down);
            length += (double)edge->blocked;
        }
        ts_map_release(edge);
    }
    return length;
}

/* Thin lines are much of a plan's outline but little of its ink. As ever thicker ones are left out
 * the outline shrinks fast, and then holds when only walls are left. 0 if it does not go so. */
static int where_clutter_ends(const ts_map *map)
{
    ts_error ignored;
    ts_map *trial =
        map->width + map->height >= 2 * SMALLEST_PLAN ? ts_map_copy_walls(map, &ignored) : NULL;
    double before = trial ? outline_of(map) : 0;
    bool shrank = false;
    int found = 0;
    for (int thinnest = 2; trial && !found && thinnest <= THICKEST_LETTERING; thinnest++) {
        if (2 * trial->blocked < map->blocked || !ts_map_drop_thin(trial, thinnest, &ignored))
            break;
        double after = outline_of(trial);
        if (shrank && after > 0.8 * before)
            found = thinnest - 1;
        shrank |= after < 0.7 * before;
        before = after;
    }
    ts_map_release(trial);
    return found;
}

static bool leave_out_lines(ts_map *map, const ts_reading *reading, ts_warnings *warnings,
                            ts_error *error)
{
    int thinnest = reading->lines;
    if (thinnest < 2)
        return true;
    ts_map *before = ts_map_copy_walls(map, error);
    bool done = before && drop_lines(map, thinnest, !reading->before_version_3, error);
    if (done && loses_walls(before, map))
        ts_warn(warnings,
                "Leaving out lines under %d pixels also took long ones that may be walls. If they "
                "are, lower map_lines.",
                thinnest);
    ts_map_release(before);
    return done;
}

/* An exit is marked by a patch or a stroke. Some plans draw their doors and windows in green, and
 * a door's swing is hollow and fills little of its box. */
static bool drop_green_drawing(ts_map *green, ts_warnings *warnings, ts_error *error)
{
    ts_regions pieces;
    if (!ts_regions_find(green, true, &pieces, error))
        return false;
    int swings = 0;
    for (const ts_region *piece = pieces.at; piece < pieces.at + pieces.count; piece++) {
        ts_cell_box box = box_of(piece);
        swings += 2.0 * piece->cells < (double)box.width * box.height &&
                  !ts_map_wall(green, box.column + box.width / 2, box.row + box.height / 2);
    }
    ts_regions_free(&pieces);
    if (swings >= FEWEST_SWINGS) {
        ts_warn(warnings,
                "Green is a colour of the drawing's lines, so it was not taken for exits.");
        ts_map_fill(green, (ts_cell_box){0, 0, green->width, green->height}, false);
    }
    return true;
}

ts_map *ts_map_of_picture(const ts_picture *picture, const ts_reading *reading,
                          ts_map_origin *origin, ts_error *error)
{
    ts_map *exits = ts_map_create(picture->width, picture->height, error);
    ts_map *map = exits ? ts_find_ink(picture, reading, exits, &origin->warnings, error) : NULL;
    if (map && reading->lines == 0)
        origin->thin_lines = (int)fmax(suggest_lines(map), where_clutter_ends(map));
    ts_map *ink = map ? ts_map_copy_walls(map, error) : NULL;
    bool done = ink && leave_out_lines(map, reading, &origin->warnings, error) &&
                (reading->before_version_3 || *reading->exits ||
                 drop_green_drawing(exits, &origin->warnings, error)) &&
                drop_lines(exits, reading->lines, false, error) &&
                ts_find_ways_out(map, ink, exits, reading, origin, error);
    ts_map_release(ink);
    ts_map_release(exits);
    return ts_map_keep_if(map, done);
}
