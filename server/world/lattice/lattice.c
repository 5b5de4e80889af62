#include "world/lattice/lattice.h"

#include "world/tile/publish.h"

#include <string.h>

static ts_mesh_box window_of(const ts_plan *plan, ts_tile_at at)
{
    const ts_mesh *mesh = &plan->mesh;
    ts_mesh_box window = ts_mesh_part(mesh, at);
    for (int axis = 0; axis < 2; axis++) {
        int size = mesh->size[axis];
        int first = window.first[axis] - mesh->sight;
        int end = window.first[axis] + window.size[axis] + mesh->sight;
        if (!plan->grid.periodic || end - first >= size) {
            first = plan->grid.periodic ? 0 : ts_clamp(first, 0, size - 1);
            end = plan->grid.periodic ? size : ts_clamp(end, first, size);
        }
        window.first[axis] = ts_wrap_cell(first, size);
        window.size[axis] = end - first;
    }
    return window;
}

static inline ptrdiff_t index_at(const ts_lattice *lattice, double per_unit, double x, double y)
{
    return ts_lattice_index(lattice, (int)(x * per_unit), (int)(y * per_unit));
}

/* Gives slots to those of a publication that are in sight. */
static void take_in(ts_lattice *lattice, const ts_message *publication)
{
    const ts_world *world = lattice->turn->world;
    size_t step = ts_record_size(&world->columns);
    const char *next = publication->data;
    for (uint32_t i = 0; i < publication->count; i++, next += step) {
        const ts_record *record = (const ts_record *)next;
        lattice->records[lattice->count - lattice->live] = record;
        lattice->count += index_at(lattice, world->plan.mesh.per_unit, record->column[TS_X],
                                   record->column[TS_Y]) >= 0;
    }
}

bool ts_lattice_open(ts_lattice *lattice, const ts_turn *turn, const ts_mail *others, bool frozen)
{
    const ts_world *world = turn->world;
    ts_workspace *space = turn->space;
    uint32_t own = turn->tile->store.count;
    size_t recorded = frozen ? own : 0;
    for (int m = 0; m < others->count; m++)
        recorded += others->at[m]->count;
    *lattice = (ts_lattice){
        .turn = turn,
        .store = turn->tile->store,
        .window = window_of(&world->plan, turn->tile->at),
        .size = {world->plan.mesh.size[0], world->plan.mesh.size[1]},
        .live = frozen ? 0 : own,
        .count = frozen ? 0 : own,
        .records = ts_borrow(space, &space->view_memory, recorded * sizeof(ts_record *)),
    };
    if (!lattice->records)
        return false;
    if (frozen) {
        void *memory = ts_borrow(space, &space->own_records, own * ts_record_size(&world->columns));
        if (!memory)
            return false;
        ts_message publication = ts_publish_all(world, turn->tile, memory);
        take_in(lattice, &publication);
    }
    for (int m = 0; m < others->count; m++)
        take_in(lattice, others->at[m]);
    return true;
}

static size_t count_cells(const ts_lattice *lattice)
{
    return (size_t)lattice->window.size[0] * (size_t)lattice->window.size[1];
}

static inline ptrdiff_t index_of(const ts_lattice *lattice, double per_unit, uint32_t slot)
{
    return index_at(lattice, per_unit, ts_lattice_value(lattice, slot, TS_X),
                    ts_lattice_value(lattice, slot, TS_Y));
}

bool ts_lattice_find_holders(ts_lattice *lattice)
{
    const ts_plan *plan = &lattice->turn->world->plan;
    ts_workspace *space = lattice->turn->space;
    size_t size = count_cells(lattice) + sizeof(uint64_t); /* queries read a word at a time */
    uint8_t *holders = ts_borrow(space, &space->holders, size);
    if (!holders)
        return false;
    memset(holders, 0, size);

    const ts_lattice fixed = *lattice; /* which no store to a byte can change */
    ts_kinds solid = plan->solid;
    double per_unit = plan->mesh.per_unit;
    uint32_t held = 0;
    for (uint32_t slot = 0; solid && slot < fixed.count; slot++) {
        unsigned kind = ts_lattice_kind(&fixed, slot);
        if (kind < TS_GONE && (solid & TS_KIND(kind))) {
            holders[index_of(&fixed, per_unit, slot)] = (uint8_t)(kind + 1);
            held++;
        }
    }
    lattice->holders = holders;
    lattice->held = held;
    return true;
}

static inline void link_at(const ts_lattice *lattice, uint32_t link, ptrdiff_t cell)
{
    uint32_t head = lattice->heads[cell];
    lattice->next[link] = head;
    lattice->previous[head] = link;
    lattice->heads[cell] = link;
}

bool ts_lattice_make_lists(ts_lattice *lattice)
{
    ts_workspace *space = lattice->turn->space;
    size_t cells = count_cells(lattice);
    size_t links = (size_t)lattice->count + 1;
    uint32_t *memory = ts_borrow(space, &space->lists, (cells + 2 * links) * sizeof *memory);
    if (!memory)
        return false;
    lattice->heads = memset(memory, 0, cells * sizeof *memory);
    lattice->next = memory + cells;
    lattice->previous = lattice->next + links;

    const ts_lattice fixed = *lattice;
    double per_unit = lattice->turn->world->plan.mesh.per_unit;
    for (uint32_t slot = 0; slot < fixed.count; slot++)
        link_at(&fixed, slot + 1, index_of(&fixed, per_unit, slot));
    return true;
}

void ts_lattice_relink(ts_lattice *lattice, uint32_t slot, ptrdiff_t from, ptrdiff_t to)
{
    unsigned kind = ts_lattice_kind(lattice, slot);
    if (lattice->holders && ts_is_solid(lattice->turn->world, (int)kind)) {
        lattice->holders[from] = 0;
        lattice->holders[to] = (uint8_t)(kind + 1);
    }
    if (!lattice->heads)
        return;
    /* A head's `previous` is never read. */
    uint32_t link = slot + 1;
    if (lattice->heads[from] == link) {
        lattice->heads[from] = lattice->next[link];
    } else {
        lattice->next[lattice->previous[link]] = lattice->next[link];
        lattice->previous[lattice->next[link]] = lattice->previous[link];
    }
    link_at(lattice, link, to);
}
