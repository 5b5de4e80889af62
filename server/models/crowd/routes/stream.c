/*
 * Shortest ways all meet at the inside of a corner, where a crowd would jam. So the distances are
 * smoothed along the floor, by solving u - L² ∇²u = distance with nothing crossing a wall. Over
 * lengths under L, the ways down u run like water's: side by side, and along the walls.
 *
 * The nodes are relaxed like the squares of one colour and then the other, so that no direction is
 * favoured. Nodes of one colour do not depend on each other, so each colour has an array of its
 * own, which is worked through in vectors. Neither that nor the order of the rows changes a bit.
 */
#include "models/crowd/routes/stream.h"

#include "models/crowd/floor/stairs.h"

#include <string.h>
#include <tileswarm/cancel.h>

#define SMOOTHING_LENGTH 8.0 /* L */
#define SWEEPS_A_NODE 3.5    /* of that length, which leaves under 1% of the error */

enum {
    CALMING_SWEEPS = 8, /* without over-relaxation, which leaves ripples */
    LANES = 4,
    CACHE_BYTES = 400000,
};

typedef float lanes __attribute__((vector_size(LANES * sizeof(float))));
typedef int32_t truths __attribute__((vector_size(sizeof(lanes))));

/* Places in a line that are worked on. Walls and floor with no way out get none. */
typedef struct stretch {
    uint32_t first, end;
    bool is_open; /* no node of it is on the goal or beside a wall */
} stretch;

/* A line holds one row's nodes of one colour, with a vector of INFINITY before and after them. */
typedef struct smoothing {
    const crowd_floor *floor;
    size_t rows, width; /* of a line */
    float *distance, *stream;
    stretch *stretches;
    uint32_t *first_stretch; /* of each line, and one more */
    float pull;              /* of a node's own distance, where a neighbour's is 1 */
} smoothing;

static size_t line_of(size_t row, size_t colour)
{
    return 2 * row + colour;
}

static size_t place_of(const smoothing *s, size_t row, size_t column)
{
    return line_of(row, (row + column + 1) % 2) * s->width + LANES + column / 2;
}

static size_t place_of_node(const smoothing *s, uint32_t node)
{
    return place_of(s, node / (uint32_t)s->floor->columns, node % (uint32_t)s->floor->columns);
}

/* From a place to those of the nodes to its left, right, top and bottom. */
static void find_sides(const smoothing *s, size_t row, size_t colour, ptrdiff_t sides[4])
{
    ptrdiff_t width = (ptrdiff_t)s->width;
    ptrdiff_t other = colour == 0 ? width : -width;
    sides[1] = other + (ptrdiff_t)((row + colour + 1) % 2);
    sides[0] = sides[1] - 1;
    sides[2] = other - 2 * width;
    sides[3] = other + 2 * width;
}

static inline lanes load(const float *at)
{
    lanes values;
    memcpy(&values, at, sizeof values);
    return values;
}

static inline lanes only(truths wanted, lanes values)
{
    return (lanes)(wanted & (truths)values);
}

static inline truths is_free(lanes distance)
{
    return (distance > 0) & (distance < INFINITY);
}

static int count_true(truths all)
{
    return -(all[0] + all[1] + all[2] + all[3]);
}

/* ---- Setting up ------------------------------------------------------------------------------ */

static uint32_t list_stretches(smoothing *s, size_t row, size_t colour, uint32_t count)
{
    ptrdiff_t sides[4];
    find_sides(s, row, colour, sides);
    uint32_t first = count;
    const float *line = s->distance + line_of(row, colour) * s->width;
    for (uint32_t at = LANES; at + LANES < s->width; at += LANES) {
        truths open = is_free(load(line + at));
        if (count_true(open) == 0)
            continue;
        for (int side = 0; side < 4; side++)
            open &= load(line + at + sides[side]) < INFINITY;
        bool is_open = count_true(open) == LANES;
        if (count == first || s->stretches[count - 1].end != at ||
            s->stretches[count - 1].is_open != is_open)
            s->stretches[count++] = (stretch){at, at, is_open};
        s->stretches[count - 1].end += LANES;
    }
    return count;
}

static void lay_out(smoothing *s, const float *distance)
{
    size_t places = 2 * s->rows * s->width;
    for (size_t i = 0; i < places; i++)
        s->distance[i] = INFINITY;
    for (size_t row = 0; row < s->rows; row++)
        for (size_t column = 0; column < (size_t)s->floor->columns; column++)
            s->distance[place_of(s, row, column)] = *distance++;
    memcpy(s->stream, s->distance, places * sizeof *s->stream);
    uint32_t count = 0;
    for (size_t line = 0; line <= 2 * s->rows; line++) {
        s->first_stretch[line] = count;
        if (line >= 2 && line + 2 < 2 * s->rows)
            count = list_stretches(s, line / 2, line % 2, count);
    }
}

/* ---- Relaxing -------------------------------------------------------------------------------- */

/* Relaxes open places from `first`, as far as whole vectors go, and returns where it stopped. */
#define DEFINE_OPEN_RELAXER(name, count)                                                           \
    __attribute__((always_inline)) static inline size_t name(                                      \
        const smoothing *s, size_t first, size_t end, const ptrdiff_t sides[4], float factor)      \
    {                                                                                              \
        typedef float run                                                                          \
            __attribute__((vector_size((count) * sizeof(float)), aligned(4), may_alias));          \
        float pull = s->pull;                                                                      \
        float weight = pull + 1 + 1 + 1 + 1;                                                       \
        const float *distance = s->distance;                                                       \
        float *stream = s->stream;                                                                 \
        const float *beside[] = {stream + sides[0], stream + sides[1], stream + sides[2],          \
                                 stream + sides[3]};                                               \
        for (; first + (count) <= end; first += (count)) {                                         \
            run here = *(const run *)(stream + first);                                             \
            run change = pull * (*(const run *)(distance + first) - here);                         \
            change += *(const run *)(beside[0] + first) - here;                                    \
            change += *(const run *)(beside[1] + first) - here;                                    \
            change += *(const run *)(beside[2] + first) - here;                                    \
            change += *(const run *)(beside[3] + first) - here;                                    \
            *(run *)(stream + first) = here + factor * change / weight;                            \
        }                                                                                          \
        return first;                                                                              \
    }

DEFINE_OPEN_RELAXER(relax_open, LANES)

DEFINE_OPEN_RELAXER(relax_open_wide, 2 * LANES)

__attribute__((always_inline)) static inline void
relax_by_walls(const smoothing *s, size_t first, size_t end, const ptrdiff_t sides[4], float factor)
{
    for (size_t at = first; at < end; at += LANES) {
        lanes distance = load(s->distance + at);
        lanes here = load(s->stream + at);
        lanes change = s->pull * (distance - here);
        lanes weight = s->pull + (lanes){0};
#pragma GCC unroll 4
        for (int side = 0; side < 4; side++) {
            lanes beside = load(s->stream + at + sides[side]);
            change += only(beside < INFINITY, beside - here);
            weight += only(beside < INFINITY, 1 + (lanes){0});
        }
        here += only(is_free(distance), factor * change / weight);
        memcpy(s->stream + at, &here, sizeof here);
    }
}

__attribute__((always_inline)) static inline void relax_line(const smoothing *s, size_t row,
                                                             size_t colour, float factor, bool wide)
{
    size_t line = line_of(row, colour);
    size_t start = line * s->width;
    ptrdiff_t sides[4];
    find_sides(s, row, colour, sides);
    const stretch *end = s->stretches + s->first_stretch[line + 1];
    for (const stretch *at = s->stretches + s->first_stretch[line]; at < end; at++) {
        size_t first = start + at->first;
        if (!at->is_open) {
            relax_by_walls(s, first, start + at->end, sides, factor);
            continue;
        }
        if (wide)
            first = relax_open_wide(s, first, start + at->end, sides, factor);
        relax_open(s, first, start + at->end, sides, factor);
    }
}

static void fill_aprons(const smoothing *s)
{
    const crowd_stairs *stairs = s->floor->stairs;
    for (size_t i = 0; stairs && i < stairs->copy_count; i++)
        s->stream[place_of_node(s, stairs->copies[i].copy)] =
            s->stream[place_of_node(s, stairs->copies[i].original)];
}

/* A pass is half a sweep. Several go down the floor together, each a row behind the one before,
 * while those rows are in the cache. Aprons must be filled after each. */
__attribute__((always_inline)) static inline void
make_passes(ts_context *context, const smoothing *s, double nodes, bool wide)
{
    /* The factor of over-relaxation that converges fastest. */
    float factor = (float)(2 / (1 + sqrt(0.5) / nodes));
    size_t quick = 2 * (size_t)(SWEEPS_A_NODE * nodes);
    size_t passes = quick + 2 * (size_t)CALMING_SWEEPS;
    size_t together = s->floor->stairs ? 1 : CACHE_BYTES / (4 * s->width * sizeof(float)) + 2;
    for (size_t first = 0; first < passes && !ts_cancelled(context); first += together) {
        size_t count = passes - first < together ? passes - first : together;
        for (size_t lead = 1; lead < s->rows + count; lead++)
            for (size_t i = lead < s->rows ? 0 : lead - s->rows + 1; i < count && i <= lead; i++)
                relax_line(s, lead - i, (first + i) % 2, first + i < quick ? factor : 1, wide);
        fill_aprons(s);
    }
}

#ifdef __x86_64__
__attribute__((target("avx"))) static void smooth_in_avx(ts_context *context, smoothing s,
                                                         double nodes)
{
    make_passes(context, &s, nodes, true);
}
#endif

static void smooth(ts_context *context, smoothing s, double nodes)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx")) {
        smooth_in_avx(context, s, nodes);
        return;
    }
#endif
    make_passes(context, &s, nodes, false);
}

static size_t width_of_line(const crowd_floor *floor)
{
    return ((size_t)floor->columns / 2 / LANES + 3) * LANES;
}

size_t crowd_stream_work(const crowd_floor *floor)
{
    size_t lines = 2 * (size_t)floor->rows;
    size_t places = lines * width_of_line(floor);
    return 2 * places * sizeof(float) + (lines + 1) * sizeof(uint32_t) +
           places / LANES * sizeof(stretch);
}

void crowd_find_stream(ts_context *context, const crowd_floor *floor, const float *distance,
                       float *stream, void *work)
{
    double nodes = fmax(SMOOTHING_LENGTH / floor->size, 1);
    smoothing s = {floor, (size_t)floor->rows, width_of_line(floor), work,
                   .pull = (float)(1 / (nodes * nodes))};
    size_t places = 2 * s.rows * s.width;
    s.stream = s.distance + places;
    s.first_stretch = (uint32_t *)(s.stream + places);
    s.stretches = (stretch *)(s.first_stretch + 2 * s.rows + 1);
    lay_out(&s, distance);
    smooth(context, s, nodes);
    for (size_t row = 0; row < s.rows; row++)
        for (size_t column = 0; column < (size_t)floor->columns; column++)
            *stream++ = s.stream[place_of(&s, row, column)];
}
