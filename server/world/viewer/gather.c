#include "world/viewer/gather.h"

#include <string.h>

enum {
    FEW = 64,       /* so few of a kind are scanned sooner than cells are looked up */
    PER_SQUARE = 4, /* agents in a square of the cells' `spacing`, on average */
};

typedef struct box {
    double left, top, right, bottom;
} box;

/* An agent, or a periodic copy of it, that will get a slot. */
typedef struct image {
    double x, y;
    const ts_record *record;
    uint32_t place; /* its kind; then its cell, counted through all kinds; then its slot */
} image;

typedef struct gathering {
    const ts_turn *turn;
    ts_view *view;
    box halo;
    image *images; /* the tile's own agents, then their copies, then the others */
    uint32_t count, own_count, own_images;
} gathering;

/* Adds the agents of a publication that lie in the halo once they are shifted. */
static bool pick(gathering *g, const ts_message *publication, double shift_x, double shift_y)
{
    ts_workspace *space = g->turn->space;
    size_t size = ((size_t)g->count + publication->count) * sizeof(image);
    g->images = ts_borrow(space, &space->sorting, size);
    if (!g->images)
        return false;

    size_t step = ts_record_size(&g->turn->world->columns);
    const char *next = publication->data;
    image *free_image = g->images + g->count;
    const char *end = next + publication->count * step;
    box halo = g->halo;
    for (bool own = g->count < g->own_count; own && next < end;
         next += step) { /* the tile's own are all in it */
        const ts_record *record = (const ts_record *)next;
        *free_image++ = (image){record->column[TS_X], record->column[TS_Y], record, record->kind};
    }
    for (; next < end; next += step) {
        const ts_record *record = (const ts_record *)next;
        double x = record->column[TS_X] + shift_x;
        double y = record->column[TS_Y] + shift_y;
        *free_image = (image){x, y, record, record->kind};
        free_image += (x >= halo.left) & (x <= halo.right) & (y >= halo.top) & (y <= halo.bottom);
    }
    g->count = (uint32_t)(free_image - g->images);
    return true;
}

/* Adds the publication as it is, and at each shift by which its tile overlaps the halo. */
static bool pick_images(gathering *g, const ts_message *publication)
{
    const ts_grid *grid = &g->turn->world->plan.grid;
    if (!pick(g, publication, 0, 0))
        return false;
    if (!grid->periodic)
        return true;

    double left = publication->from.column * grid->tile;
    double top = publication->from.row * grid->tile;
    int first_x = (int)ceil((g->halo.left - left - grid->tile) / grid->width);
    int last_x = (int)floor((g->halo.right - left) / grid->width);
    int first_y = (int)ceil((g->halo.top - top - grid->tile) / grid->height);
    int last_y = (int)floor((g->halo.bottom - top) / grid->height);
    for (int y = first_y; y <= last_y; y++)
        for (int x = first_x; x <= last_x; x++)
            if ((x != 0 || y != 0) && !pick(g, publication, x * grid->width, y * grid->height))
                return false;
    return true;
}

/* Rows as high as the range let the widest query read exactly three. Narrow columns cost nothing
 * more to read, and trim each run. */
static ts_cells shape_cells(box area, uint32_t count, double range)
{
    if (count <= FEW)
        return (ts_cells){.columns = 1, .rows = 1, .spacing = INFINITY};

    double spacing = sqrt((area.right - area.left) * (area.bottom - area.top) * PER_SQUARE / count);
    double height = range > 2.5 * spacing ? spacing : ts_greater(range, spacing / 2);
    ts_cells cells = {
        .corner = {area.left, area.top},
        .per_unit = {2 / spacing, 1 / height},
        .spacing = spacing,
    };
    cells.columns = (int)((area.right - area.left) * cells.per_unit[0]) + 1;
    cells.rows = (int)((area.bottom - area.top) * cells.per_unit[1]) + 1;
    cells.last[0] = cells.columns - 1;
    cells.last[1] = cells.rows - 1;
    return cells;
}

/* Counts up to eight kinds in the bytes of one register: counters in memory would each wait for
 * the last. */
static void count_kinds(const gathering *g, int kind_count, uint32_t *counts)
{
    memset(counts, 0, (size_t)kind_count * sizeof *counts);
    if (kind_count == 1) {
        counts[0] = g->count;
    } else if (kind_count > 8) {
        for (uint32_t i = 0; i < g->count; i++)
            counts[g->images[i].place]++;
    } else {
        for (uint32_t i = 0; i < g->count;) {
            uint64_t bytes = 0;
            for (uint32_t end = g->count - i < UINT8_MAX ? g->count : i + UINT8_MAX; i < end; i++)
                bytes += UINT64_C(1) << (8 * g->images[i].place);
            for (int kind = 0; bytes; kind++, bytes >>= 8)
                counts[kind] += bytes & UINT8_MAX;
        }
    }
}

/* Shapes each kind's cells, and numbers them on through all kinds. Returns how many there are. */
static uint32_t lay_cells(const gathering *g, uint32_t first_cells[TS_KIND_LIMIT])
{
    const ts_world *world = g->turn->world;
    uint32_t counts[TS_KIND_LIMIT];
    count_kinds(g, world->model->kind_count, counts);

    const ts_grid *grid = &world->plan.grid;
    box area = g->halo;
    if (!grid->periodic)
        area = (box){ts_greater(area.left, 0), ts_greater(area.top, 0),
                     ts_lesser(area.right, grid->width), ts_lesser(area.bottom, grid->height)};

    uint32_t total = 0;
    g->view->present = 0;
    for (int kind = 0; kind < world->model->kind_count; kind++) {
        first_cells[kind] = total;
        if (counts[kind] > 0) {
            ts_cells *cells = &g->view->cells[kind];
            *cells = shape_cells(area, counts[kind], g->view->range);
            total += (uint32_t)(cells->rows * cells->columns);
            g->view->present |= TS_KIND(kind);
        }
    }
    return total;
}

static void *carve(char **memory, size_t size)
{
    void *piece = *memory;
    *memory += size;
    return piece;
}

/* Lays out the view's arrays, and returns the one for the starts of its cells, cleared. */
static uint32_t *make_room(const gathering *g, size_t cell_count)
{
    ts_workspace *space = g->turn->space;
    ts_view *view = g->view;
    size_t columns = (size_t)g->turn->world->columns.visible;
    size_t slots = ((size_t)g->count / TS_LANES + 3) * TS_LANES;
    size_t reals = slots * sizeof(double);
    size_t words = slots * sizeof(uint32_t);
    size_t starts = (cell_count + 2) * sizeof(uint32_t);
    size_t size = (columns + 1) * reals + slots * sizeof(ts_record *) + 4 * words + starts;
    char *memory = ts_borrow(space, &space->view_memory, size);
    if (!memory)
        return NULL;

    view->count = g->count;
    for (size_t column = 0; column < columns; column++)
        view->column[column] = carve(&memory, reals);
    view->hit_squares = carve(&memory, reals);
    view->records = carve(&memory, slots * sizeof(ts_record *));
    view->own_slots = carve(&memory, words);
    view->own_order = carve(&memory, words);
    view->twins = carve(&memory, words);
    view->hits = carve(&memory, words);
    return memset(memory, 0, starts);
}

/* Afterwards `starts[cell + 1]` is the cell's first slot, ready to be counted up to its end. */
static void count_cells(const gathering *g, const uint32_t *first_cells, uint32_t *restrict starts,
                        size_t cell_count)
{
    const ts_cells *kinds = g->view->cells;
    for (image *it = g->images, *end = it + g->count; it < end; it++) {
        const ts_cells *cells = &kinds[it->place];
        int cell = ts_cell_of(cells, 1, it->y) * cells->columns + ts_cell_of(cells, 0, it->x);
        it->place = first_cells[it->place] + (uint32_t)cell;
        starts[it->place + 2]++;
    }
    uint32_t before = 0;
    for (size_t cell = 0; cell < cell_count; cell++)
        starts[cell + 2] = before += starts[cell + 2];
}

static void fill_slots(const gathering *g, uint32_t *restrict starts)
{
    const ts_record **records = g->view->records;
    double *const *column = g->view->column;
    double *x = column[TS_X];
    double *y = column[TS_Y];
    double *vx = column[TS_VX];
    double *vy = column[TS_VY];
    for (image *it = g->images, *end = it + g->count; it < end; it++) {
        uint32_t slot = it->place = starts[it->place + 1]++;
        records[slot] = it->record;
        x[slot] = it->x;
        y[slot] = it->y;
        vx[slot] = it->record->column[TS_VX];
        vy[slot] = it->record->column[TS_VY];
    }
    for (int other = TS_VY + 1; other < g->turn->world->columns.visible; other++)
        for (uint32_t slot = 0; slot < g->count; slot++)
            column[other][slot] = records[slot]->column[other];
}

/* Agents that act in the order of their slots scan much the same runs as the one before. */
static void order_own_agents(const gathering *g)
{
    uint32_t *by_slot = memset(g->view->hits, 0xFF, g->count * sizeof *by_slot);
    uint32_t *order = g->view->own_order;
    for (uint32_t index = 0, end = g->own_count; index < end; index++)
        by_slot[g->view->own_slots[index] = g->images[index].place] = index;
    for (const uint32_t *next = by_slot, *end = next + g->count; next < end; next++) {
        *order = *next;
        order += *next != UINT32_MAX;
    }
}

static void link_own_images(const gathering *g)
{
    ts_view *view = g->view;
    for (uint32_t index = 0; index < g->own_count; index++) {
        uint32_t slot = g->images[index].place;
        view->own_slots[index] = view->twins[slot] = slot;
        view->own_order[index] = index;
    }
    for (const image *it = g->images + g->own_count; it < g->images + g->own_images; it++) {
        uint32_t original = view->own_slots[it->record->index];
        view->twins[it->place] = view->twins[original];
        view->twins[original] = it->place;
    }
}

bool ts_gather(const ts_turn *turn, const ts_message *own, const ts_mail *others,
               const double halo[2])
{
    double side = turn->world->plan.grid.tile;
    double left = turn->tile->at.column * side;
    double top = turn->tile->at.row * side;
    gathering g = {
        .turn = turn,
        .view = &turn->space->view,
        .halo = {left - halo[0], top - halo[1], left + side + halo[0], top + side + halo[1]},
        .own_count = own->count,
    };
    if (!pick_images(&g, own))
        return false;
    g.own_images = g.count;
    for (int m = 0; m < others->count; m++)
        if (!ts_goes_on(turn->space) || !pick_images(&g, others->at[m]))
            return false;

    uint32_t first_cells[TS_KIND_LIMIT] = {0};
    uint32_t cell_count = lay_cells(&g, first_cells);
    uint32_t *starts = make_room(&g, cell_count);
    if (!starts)
        return false;
    for (int kind = 0; kind < turn->world->model->kind_count; kind++)
        g.view->cells[kind].starts = starts + first_cells[kind];
    count_cells(&g, first_cells, starts, cell_count);
    fill_slots(&g, starts);
    if (turn->world->ordered)
        link_own_images(&g);
    else
        order_own_agents(&g);
    return true;
}
