/* The part of a world that holds what its tiles report after each pass, and the sums of that. */
#ifndef TS_WORLD_REPORTS_H
#define TS_WORLD_REPORTS_H

#include "world/state.h"

typedef struct ts_news {
    int64_t newborns, jumpers, mistakes;
} ts_news;

typedef struct ts_reports {
    /* A row for each tile: its count of each kind, its tallies, and its news. During a pass each
     * tile writes its row of `next`, and anyone may read `last`. */
    double *last, *next;
    size_t width;

    ts_totals totals;
    ts_news news;
    ts_error warning;         /* the model's first mistake */
    char model_warnings[512]; /* from ts_add_warning */
    ts_buffer places; /* a ts_place_figure for each ts_report_place of the latest `measure` */
    size_t place_count;
} ts_reports;

static inline double *ts_report_of(const ts_world *world, size_t tile)
{
    return world->reports->last + tile * world->reports->width;
}

/* The agents of these kinds, by the last reports. */
size_t ts_count_among(const ts_world *world, ts_kinds kinds);

/* What a tile's last pass leaves for the environment to do, as the last numbers of its report. */
enum {
    TS_NEWS_WIDTH = 3
};

static inline void ts_write_news(const ts_world *world, double *report, ts_news news)
{
    double *numbers = report + world->reports->width - TS_NEWS_WIDTH;
    numbers[0] = (double)news.newborns;
    numbers[1] = (double)news.jumpers;
    numbers[2] = (double)news.mistakes;
}

/* Of one report, or of a sum of them. */
static inline ts_news ts_news_in(const ts_world *world, const double *report)
{
    const double *numbers = report + world->reports->width - TS_NEWS_WIDTH;
    return (ts_news){(int64_t)numbers[0], (int64_t)numbers[1], (int64_t)numbers[2]};
}

static inline void ts_add_report(const ts_world *world, const double *restrict report,
                                 double *restrict sums)
{
    for (size_t i = 0, width = world->reports->width; i < width; i++)
        sums[i] += report[i];
}

/* Newborns get their ids in the order of the tiles. `sums` are of the reports before a tile's. */
static inline uint32_t ts_first_id_after(const ts_world *world, const double *sums)
{
    return (uint32_t)(world->progress.next_id + ts_news_in(world, sums).newborns);
}

#endif
