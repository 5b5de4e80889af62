#include "io/maps/ink.h"

#include "space/morphology.h"

enum {
    LEVELS = 256,
    FAINTEST_INK = 24,    /* levels from the paper; less is noise */
    FAINTEST_COLOUR = 32, /* the spread of the channels; JPEG tints grey by less */
    ROBOT_UNKNOWN = 205,
    PATCHES = 12,          /* along a side, in each of which a scan's paper is measured */
    DEEPEST_SHADOW = 110,  /* levels; a patch darker than that is not paper */
    SMALLEST_GUESSED = 16, /* pixels a side: in less, nothing is told by its shape or its noise */
};

/* A smoothed line one pixel wide leaves at least half its ink in one pixel of every row. */
#define INK_SHARE 0.3
#define SCAN_INK_SHARE 0.4

typedef struct sheet {
    const ts_picture *picture;
    bool light;      /* the ink is lighter than the paper */
    bool green_inks; /* green is no exit, but the colour of the walls */
    bool only_grey;  /* what has a colour is paper */
    bool uneven;     /* a scan or a photograph */
    uint8_t shadow[PATCHES][PATCHES];
} sheet;

typedef struct histogram {
    size_t at[LEVELS], total;
} histogram;

/* ---- Levels of ink --------------------------------------------------------------------------- */

/* A strong colour is ink even if it is as light as yellow. */
static int raw_level(const sheet *page, ts_pixel pixel)
{
    if (page->light)
        return pixel.bright;
    if (page->only_grey)
        return pixel.chroma < FAINTEST_COLOUR ? 255 - pixel.grey : 0;
    return 255 - pixel.grey > pixel.chroma ? 255 - pixel.grey : pixel.chroma;
}

static int shadow_at(const sheet *page, int column, int row)
{
    double x = (column + 0.5) * PATCHES / page->picture->width - 0.5;
    double y = (row + 0.5) * PATCHES / page->picture->height - 0.5;
    int left = x < PATCHES - 2 ? (int)x : PATCHES - 2;
    int top = y < PATCHES - 2 ? (int)y : PATCHES - 2;
    const uint8_t *above = &page->shadow[top][left];
    const uint8_t *below = &page->shadow[top + 1][left];
    double upper = above[0] + (x - left) * (above[1] - above[0]);
    double lower = below[0] + (x - left) * (below[1] - below[0]);
    return (int)(upper + (y - top) * (lower - upper));
}

static ts_pixel pixel_at(const sheet *page, int column, int row)
{
    return page->picture->pixels[row * page->picture->width + column];
}

static int level_at(const sheet *page, int column, int row)
{
    int level = raw_level(page, pixel_at(page, column, row));
    if (!page->uneven)
        return level;
    level -= shadow_at(page, column, row);
    if (level < 0)
        return 0;
    return level < LEVELS ? level : LEVELS - 1;
}

static histogram count_levels(const sheet *page, ts_cell_box box)
{
    histogram counts = {0};
    for (int row = box.row; row < box.row + box.height; row++) {
        for (int column = box.column; column < box.column + box.width; column++) {
            bool counted = page->green_inks || !pixel_at(page, column, row).green;
            counts.at[level_at(page, column, row)] += counted;
            counts.total += counted;
        }
    }
    return counts;
}

static histogram count_all(const sheet *page)
{
    return count_levels(page, (ts_cell_box){0, 0, page->picture->width, page->picture->height});
}

/* The level that this share of the pixels does not exceed. */
static int quantile(const histogram *counts, double share)
{
    int level = 0;
    for (size_t below = counts->at[0];
         level < LEVELS - 1 && (below == 0 || (double)below < share * (double)counts->total);)
        below += counts->at[++level];
    return level;
}

static int ink_level(const histogram *counts)
{
    return quantile(counts, 0.9998);
}

/* The commonest level of the fainter half. */
static int paper_level(const histogram *counts)
{
    int paper = quantile(counts, 0.002);
    for (int level = paper, end = (paper + ink_level(counts)) / 2; level <= end; level++)
        paper = counts->at[level] > counts->at[paper] ? level : paper;
    return paper;
}

/* Drawn paper has one level, and a scan's has many. There it is measured patch by patch. */
static void find_shadows(sheet *page, const histogram *counts)
{
    int width = page->picture->width;
    int height = page->picture->height;
    int paper = paper_level(counts);
    size_t near = 0;
    for (int level = 0; level < LEVELS && level <= paper + FAINTEST_INK; level++)
        near += counts->at[level];
    if (3 * counts->at[paper] > near || width < 4 * PATCHES || height < 4 * PATCHES)
        return;
    int lightest = quantile(counts, 0.02);
    for (int down = 0; down < PATCHES; down++) {
        paper = down > 0 ? page->shadow[down - 1][0] : lightest;
        for (int across = 0; across < PATCHES; across++) {
            histogram patch =
                count_levels(page, (ts_cell_box){across * width / PATCHES, down * height / PATCHES,
                                                 width / PATCHES, height / PATCHES});
            int level = quantile(&patch, 0.1);
            /* A patch of solid ink lies on the same paper as the one before it. */
            paper = level <= lightest + DEEPEST_SHADOW ? level : paper;
            page->shadow[down][across] = (uint8_t)paper;
        }
    }
    page->uneven = true;
}

/* The least level that is ink. */
static int choose_threshold(sheet *page)
{
    histogram counts = count_all(page);
    find_shadows(page, &counts);
    if (page->uneven)
        counts = count_all(page);
    int paper = paper_level(&counts);
    int contrast = ink_level(&counts) - paper;
    if (contrast < FAINTEST_INK)
        return LEVELS / 2;
    return paper + (int)ceil(contrast * (page->uneven ? SCAN_INK_SHARE : INK_SHARE));
}

/* ---- Kinds of picture ------------------------------------------------------------------------ */

typedef struct census {
    double dark, unknown, robot; /* shares of all pixels */
    double coloured, dark_grey;
} census;

static census take_census(const ts_picture *picture)
{
    size_t greys[LEVELS] = {0};
    size_t dark = 0;
    size_t coloured = 0;
    size_t dark_grey = 0;
    for (size_t i = 0; i < ts_picture_pixels(picture); i++) {
        greys[picture->pixels[i].grey] += picture->pixels[i].chroma == 0;
        dark += picture->pixels[i].grey < LEVELS / 2;
        coloured += picture->pixels[i].chroma >= 3 * FAINTEST_COLOUR;
        dark_grey += picture->pixels[i].chroma < FAINTEST_COLOUR && picture->pixels[i].grey < 140;
    }
    double all = (double)ts_picture_pixels(picture);
    size_t unknown = greys[ROBOT_UNKNOWN] + greys[ROBOT_UNKNOWN - 2]; /* as some editors save it */
    size_t robot = greys[0] + unknown + greys[254] + greys[255];
    bool telling = greys[0] > 0 && greys[254] > greys[255]; /* its floor is just off white */
    return (census){(double)dark / all, (double)unknown / all, telling ? (double)robot / all : 0,
                    (double)coloured / all, (double)dark_grey / all};
}

static ts_map *trace(sheet *page, int threshold, ts_map *green, ts_error *error)
{
    ts_map *walls = ts_map_create(green->width, green->height, error);
    if (!walls)
        return NULL;
    threshold = threshold > 0 ? threshold : choose_threshold(page);
    ts_map_fill(green, (ts_cell_box){0, 0, green->width, green->height}, false);
    for (int row = 0; row < walls->height; row++)
        for (int column = 0; column < walls->width; column++)
            if (level_at(page, column, row) >= threshold)
                ts_map_set_wall(pixel_at(page, column, row).green && !page->green_inks ? green
                                                                                       : walls,
                                column, row, true);
    return ts_map_keep_if(walls, !page->uneven || (ts_map_drop_specks(walls, 2, error) &&
                                                   ts_map_drop_specks(green, 2, error)));
}

/* Lines, and not a light floor within dark walls. */
static bool is_line_drawing(const ts_map *walls)
{
    ts_error ignored;
    int shorter = walls->width < walls->height ? walls->width : walls->height;
    ts_map *thick = shorter >= SMALLEST_GUESSED ? ts_map_copy_walls(walls, &ignored) : NULL;
    bool lines = thick && ts_map_drop_thin(thick, 3 + shorter / 25, &ignored) &&
                 2 * thick->blocked < walls->blocked && 4 * walls->blocked < ts_map_cells(walls);
    ts_map_release(thick);
    return lines;
}

static ts_map *trace_with_green(const ts_picture *picture, bool light, int threshold, ts_map *green,
                                ts_warnings *warnings, ts_error *error)
{
    ts_map *walls = trace(&(sheet){picture, .light = light}, threshold, green, error);
    if (!walls || green->blocked <= 4 * walls->blocked)
        return walls;
    ts_map_release(walls);
    ts_warn(warnings, "Nearly all that is drawn is green, so green was not taken for exits.");
    return trace(&(sheet){picture, light, .green_inks = true}, threshold, green, error);
}

ts_map *ts_find_ink(const ts_picture *picture, const ts_reading *reading, ts_map *green,
                    ts_warnings *warnings, ts_error *error)
{
    int threshold = (int)ceil(reading->threshold * (LEVELS - 1));
    if (reading->ink == TS_INK_GREY)
        return trace(&(sheet){picture, .green_inks = true, .only_grey = true}, threshold, green,
                     error);
    census seen = take_census(picture);
    if (reading->ink == TS_INK_AUTO && threshold == 0 && seen.coloured > 0.08 &&
        seen.dark_grey > 0.03)
        ts_warn(warnings, "Strong colours were not read as floor. If they only fill the rooms, set "
                          "map_ink to grey.");
    bool light = reading->ink == TS_INK_LIGHT;
    if (!light && threshold == 0 && seen.unknown >= 0.02 && seen.robot >= 0.9) {
        ts_warn(warnings, "This looks like a robot's map, so its grey, unknown space was read as "
                          "wall. Give its YAML file instead, which has the scale and thresholds.");
        threshold = 255 - ROBOT_UNKNOWN - 5;
    }
    ts_map *walls = trace_with_green(picture, light, threshold, green, warnings, error);
    if (!walls || reading->ink != TS_INK_AUTO || (walls->blocked > 0 && seen.dark < 0.75))
        return walls;

    ts_map *light_green = ts_map_create(green->width, green->height, error);
    ts_map *lines =
        light_green ? trace(&(sheet){picture, .light = true}, threshold, light_green, error) : NULL;
    if (lines && is_line_drawing(lines)) {
        if (walls->blocked > 0)
            ts_warn(warnings, "The picture's light lines were read as the walls. If its dark parts "
                              "are the walls, set map_ink to dark.");
        ts_map_blend(green, TS_EITHER, light_green, 0, 0);
        ts_map_blend(green, TS_BOTH, light_green, 0, 0);
        ts_map_release(walls);
        walls = ts_map_retain(lines);
    }
    ts_map_release(light_green);
    ts_map_release(lines);
    return ts_map_keep_if(walls, lines != NULL);
}
