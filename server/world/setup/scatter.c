/* Agents at free places drawn evenly from the whole world. */
#include "world/calls/areas.h"
#include "world/setup/bulk.h"
#include "world/setup/placing.h"

/* The corner of the free cell with that many others before it in reading order. */
static ts_vec free_cell_number(const ts_map *map, const uint32_t *free_before, uint32_t number)
{
    int row = 0;
    for (int end = map->height; end - row > 1;) {
        int middle = (row + end) / 2;
        *(free_before[middle] <= number ? &row : &end) = middle;
    }
    number -= free_before[row];

    const uint64_t *first = map->walls + (size_t)row * map->stride;
    const uint64_t *word = first;
    for (; number >= (uint32_t)__builtin_popcountll(~*word); word++)
        number -= (uint32_t)__builtin_popcountll(~*word);
    uint64_t free_cells = ~*word;
    for (; number > 0; number--)
        free_cells &= free_cells - 1;
    return (ts_vec){(double)(word - first) * 64 + __builtin_ctzll(free_cells), row, 0};
}

static ts_vec random_place(ts_call *call, int kind)
{
    const ts_world *world = call->world;
    const ts_layout *layout = &world->plan.layout;
    const ts_map *map = world->plan.map;
    ts_vec place = {0};
    place.x = ts_random(&call->context);
    place.y = ts_random(&call->context);
    if (world->columns.three_dimensional)
        place.z = ts_random(&call->context);
    if (map) {
        const uint32_t *free_before = call->setup->free_before;
        double number = ts_random(&call->context) * free_before[map->height];
        place = ts_add(place, free_cell_number(map, free_before, (uint32_t)number));
    }
    place =
        map ? ts_scale(place, layout->cell)
            : (ts_vec){place.x * layout->width, place.y * layout->height, place.z * layout->size};
    if (!world->has_viewers)
        return ts_standing_place(world, place);
    return ts_is_solid(world, kind) ? ts_centre_of_spot(world, place) : place;
}

/* So many tries miss the last free spots about once in 10^17 times. */
static double tries_allowed(const ts_call *call, int kind)
{
    if (!ts_is_solid(call->world, kind))
        return 1000;
    double spots = ts_plan_free_spots(&call->world->plan);
    return 1000 + 40 * spots / fmax(spots - (double)call->setup->solid_count, 1);
}

void ts_scatter(ts_context *context, int kind, size_t count)
{
    ts_call *call = ts_call_of(context);
    if (ts_scatter_in_starts(context, kind, count))
        return;
    size_t placed = ts_scatter_in_bulk(call, kind, count, random_place);
    for (; placed < count && ts_may_place(call, kind); placed++) {
        size_t tries = (size_t)tries_allowed(call, kind);
        ts_vec place = random_place(call, kind);
        while (!ts_has_room(call, kind, place) && --tries > 0)
            place = random_place(call, kind);
        if (tries > 0) {
            ts_create_agent(call, kind, place);
        } else {
            ts_give_up_on_input(call->space,
                                "there is room for only %zu of the %zu agents of kind %s", placed,
                                count, call->world->model->kinds[kind].name);
        }
    }
}
