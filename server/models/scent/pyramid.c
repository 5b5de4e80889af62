#include "pyramid.h"

#include <string.h>

enum {
    RANGE_IN_LEAVES = 3, /* a leaf that lies wholly within it is summed agent by agent */
    WINDOW = 2 * RANGE_IN_LEAVES + 1,
    MOST_LEVELS = 12, /* for 2,048 leaves a side, which is more than any world has */
    BATCH = 32,       /* even */
};

#define AGENTS_A_LEAF 18.0

/* A cell counts as one source from this many times its agents' root-mean-square distance from their
 * centre, which is two sides if they are spread evenly. At 4 the error nears that of the tiles. */
#define SPREADS_AWAY 5

/* A place is rebuilt from an offset, and so rounded. This keeps round numbers off the borders. */
#define NUDGE 1e-7

/* Sums of weight, times the offsets from a centre and their products. */
typedef struct moments {
    double weight, x, y, xx, xy, yy;
} moments;

/* The agents of one kind on a square. */
typedef struct cell {
    double x, y;  /* their centre, about which the moments are taken */
    double opens; /* the square of the distance from it within which the outline is too rough */
    moments count, points, smell;
} cell;

/* The blackboard holds each kind's cells, level by level from the leaves, and row by row. */
typedef struct shape {
    int levels;
    int side[MOST_LEVELS];
    size_t first[MOST_LEVELS], cells;
    double leaf, leaves_a_unit;
} shape;

static double leaf_side(const scent_params *p, const ts_layout *layout)
{
    return layout->tile * layout->arity / p->leaves;
}

static shape shape_of(const ts_context *context)
{
    const scent_params *p = context->params;
    shape it = {.leaf = leaf_side(p, context->layout)};
    it.leaves_a_unit = 1 / it.leaf;
    for (int side = p->leaves;; side = (side + 1) / 2) {
        it.side[it.levels] = side;
        it.first[it.levels++] = it.cells;
        it.cells += (size_t)side * (size_t)side;
        if (side == 1)
            return it;
    }
}

static size_t index_of(const shape *it, int level, int column, int row)
{
    return it->first[level] + (size_t)row * (size_t)it->side[level] + (size_t)column;
}

static int leaf_at(const shape *it, double place)
{
    int leaf = (int)(place * it->leaves_a_unit + NUDGE);
    return leaf < it->side[0] ? leaf : it->side[0] - 1;
}

/* No leaf is wider than a tile, or each viewer would hear from too many. */
int scent_leaves_for(const ts_layout *layout, double population)
{
    return (int)fmax(layout->arity, round(sqrt(population / AGENTS_A_LEAF)));
}

double scent_pyramid_range(const scent_params *p, const ts_layout *layout)
{
    return RANGE_IN_LEAVES * leaf_side(p, layout);
}

size_t scent_pyramid_size(const ts_context *context)
{
    const scent_params *p = context->params;
    return p->far_field == FAR_PYRAMID ? KINDS * shape_of(context).cells * sizeof(cell) : 0;
}

/* ---- Building: first about the world's corner, where moments simply add ---- */

static void add_moments(moments *sum, const moments *part, double factor)
{
    sum->weight += factor * part->weight;
    sum->x += factor * part->x;
    sum->y += factor * part->y;
    sum->xx += factor * part->xx;
    sum->xy += factor * part->xy;
    sum->yy += factor * part->yy;
}

static void fill_leaves(const shape *it, cell *cells, const ts_agents *agents)
{
    for (size_t i = 0; i < agents->count; i++) {
        double x = agents->x[i];
        double y = agents->y[i];
        moments one = {1, x, y, x * x, x * y, y * y};
        cell *leaf =
            &cells[agents->kind[i] * it->cells + index_of(it, 0, leaf_at(it, x), leaf_at(it, y))];
        add_moments(&leaf->count, &one, 1);
        add_moments(&leaf->points, &one, agents->field[POINTS][i]);
        add_moments(&leaf->smell, &one, agents->field[SMELL][i]);
    }
}

static void take_about(moments *m, double x, double y)
{
    double about_x = m->x - x * m->weight;
    double about_y = m->y - y * m->weight;
    m->xx -= x * (m->x + about_x);
    m->xy -= x * m->y + y * about_x;
    m->yy -= y * (m->y + about_y);
    m->x = about_x;
    m->y = about_y;
}

static void finish_cell(const shape *it, cell *c, int level, int column, int row)
{
    c->x = c->count.x / c->count.weight;
    c->y = c->count.y / c->count.weight;
    take_about(&c->count, c->x, c->y);
    take_about(&c->points, c->x, c->y);
    take_about(&c->smell, c->x, c->y);

    /* From `clear` on, none of its leaves can lie wholly within range. */
    double side = it->leaf * (1 << level);
    ts_vec to_corner = {fabs(c->x - (column + 0.5) * side) + side / 2,
                        fabs(c->y - (row + 0.5) * side) + side / 2, 0};
    double clear = ts_length(to_corner) + (RANGE_IN_LEAVES - 1) * it->leaf;
    double spread = (c->count.xx + c->count.yy) / c->count.weight;
    c->opens = fmax(clear * clear, SPREADS_AWAY * SPREADS_AWAY * spread);
}

static void build_level(const shape *it, cell *cells, int level)
{
    for (int row = 0; row < it->side[level]; row++) {
        for (int column = 0; column < it->side[level]; column++) {
            cell *c = &cells[index_of(it, level, column, row)];
            if (c->count.weight == 0)
                continue;
            if (level + 1 < it->levels) {
                cell *parent = &cells[index_of(it, level + 1, column / 2, row / 2)];
                add_moments(&parent->count, &c->count, 1);
                add_moments(&parent->points, &c->points, 1);
                add_moments(&parent->smell, &c->smell, 1);
            }
            finish_cell(it, c, level, column, row);
        }
    }
}

void scent_pyramid_build(ts_context *context)
{
    shape it = shape_of(context);
    cell *cells = ts_blackboard_edit(context);
    ts_agents everyone = ts_everyone(context, 0);
    memset(cells, 0, KINDS * it.cells * sizeof *cells);
    fill_leaves(&it, cells, &everyone);
    for (int kind = 0; kind < KINDS; kind++)
        for (int level = 0; level < it.levels; level++)
            build_level(&it, cells + (size_t)kind * it.cells, level);
}

/* ---- Surveying ---- */

typedef struct address {
    int level, column, row;
} address;

typedef struct walk {
    shape shape;
    const cell *cells; /* of the survey's kind */
    ts_vec at;
    scent_survey *survey;
    int first_column, first_row; /* of the window of leaves that the range may touch */
    bool near[WINDOW][WINDOW];   /* whether one lies wholly within it */
    const cell *batch[BATCH];    /* far cells that are yet to be added */
    address to_open[4 * MOST_LEVELS];
    int waiting, open_count;
} walk;

static void find_near_leaves(walk *w)
{
    double x[WINDOW];
    double y[WINDOW];
    w->first_column = leaf_at(&w->shape, w->at.x) - RANGE_IN_LEAVES;
    w->first_row = leaf_at(&w->shape, w->at.y) - RANGE_IN_LEAVES;
    for (int i = 0; i < WINDOW; i++) {
        x[i] = fabs(w->first_column + i + 0.5 - w->at.x * w->shape.leaves_a_unit) + 0.5 + 2 * NUDGE;
        y[i] = fabs(w->first_row + i + 0.5 - w->at.y * w->shape.leaves_a_unit) + 0.5 + 2 * NUDGE;
    }
    for (int row = 0; row < WINDOW; row++)
        for (int column = 0; column < WINDOW; column++)
            w->near[row][column] =
                x[column] * x[column] + y[row] * y[row] < RANGE_IN_LEAVES * RANGE_IN_LEAVES;
}

static bool is_near(const walk *w, int column, int row)
{
    unsigned across = (unsigned)(column - w->first_column);
    unsigned down = (unsigned)(row - w->first_row);
    return across < WINDOW && down < WINDOW && w->near[down][across];
}

/* Two cells at a time, which any CPU with vectors does for the price of one. */
typedef double pair __attribute__((vector_size(16)));

/* Taylor's series of 1 / dᵉ about each cell's centre, to the second order. */
static void add_batch(walk *w)
{
    static const cell nobody = {.x = -1e9};
    scent_survey *s = w->survey;
    if (w->waiting % 2)
        w->batch[w->waiting++] = &nobody;
    pair total = {0, 0};
    pair moment_x = {0, 0};
    pair moment_y = {0, 0};
    for (int i = 0; i < w->waiting; i += 2) {
        const cell *a = w->batch[i];
        const cell *b = w->batch[i + 1];
        const moments *of_a = s->field == SMELL ? &a->smell : &a->points;
        const moments *of_b = s->field == SMELL ? &b->smell : &b->points;
#define FIELD(member) (s->factor * (pair){of_a->member, of_b->member})
#define WEIGHTS(member) (s->base * (pair){a->count.member, b->count.member} + FIELD(member))
        pair x = (pair){a->x, b->x} - w->at.x;
        pair y = (pair){a->y, b->y} - w->at.y;
        pair square = x * x + y * y;
        pair fading = 1 / (pair){scent_power(s, sqrt(square[0])), scent_power(s, sqrt(square[1]))};
        pair inverse = 1 / square;
        pair slope = s->exponent * inverse;
        pair turned_x = WEIGHTS(xx) * x + WEIGHTS(xy) * y;
        pair turned_y = WEIGHTS(xy) * x + WEIGHTS(yy) * y;
        pair bend = (s->exponent + 2) * inverse * (turned_x * x + turned_y * y) -
                    (WEIGHTS(xx) + WEIGHTS(yy));
        /* About their own centre, only the field can lean. */
        pair weight = WEIGHTS(weight) + slope * (bend / 2 - (FIELD(x) * x + FIELD(y) * y));
        total += weight * fading;
        moment_x += (weight * x + FIELD(x) - slope * turned_x) * fading;
        moment_y += (weight * y + FIELD(y) - slope * turned_y) * fading;
#undef WEIGHTS
#undef FIELD
    }
    s->total += total[0] + total[1];
    s->moment.x += moment_x[0] + moment_x[1];
    s->moment.y += moment_y[0] + moment_y[1];
    w->waiting = 0;
}

/* Takes the up to four cells that lie under one: each is added, opened in turn or passed over. */
static inline void take_quarters(walk *w, address above)
{
    int level = above.level - 1;
    int side = w->shape.side[level];
    for (int quarter = 0; quarter < 4; quarter++) {
        int column = 2 * above.column + quarter % 2;
        int row = 2 * above.row + quarter / 2;
        if (column >= side || row >= side)
            continue;
        const cell *c = &w->cells[index_of(&w->shape, level, column, row)];
        double x = c->x - w->at.x;
        double y = c->y - w->at.y;
        if (level > 0 && x * x + y * y < c->opens) {
            w->to_open[w->open_count++] = (address){level, column, row};
            continue;
        }
        w->batch[w->waiting] = c;
        w->waiting += (c->count.weight > 0) & (level > 0 || !is_near(w, column, row));
        if (w->waiting == BATCH)
            add_batch(w);
    }
}

static void add_far_cells(walk *w)
{
    w->to_open[w->open_count++] = (address){w->shape.levels, 0, 0}; /* above the top */
    while (w->open_count > 0)
        take_quarters(w, w->to_open[--w->open_count]);
    add_batch(w);
}

void scent_pyramid_survey(ts_context *context, ts_vec at, scent_survey *survey)
{
    walk w = {.shape = shape_of(context), .at = at, .survey = survey};
    w.cells = (const cell *)ts_blackboard(context) + (size_t)survey->kind * w.shape.cells;
    find_near_leaves(&w);
    ts_query query = {RANGE_IN_LEAVES * w.shape.leaf, TS_KIND(survey->kind), .through_walls = true};
    ts_neighbours near = ts_near(context, query);
    for (const ts_neighbour *other = near.at; other != near.at + near.count; other++)
        if (is_near(&w, leaf_at(&w.shape, at.x + other->offset.x),
                    leaf_at(&w.shape, at.y + other->offset.y)))
            scent_add_neighbour(context, survey, other);
    add_far_cells(&w);
}
