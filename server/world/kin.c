#include "world/kin.h"

#include "scenario/names.h"
#include "world/state.h"
#include "world/store/sort.h"
#include "world/world.h"

#include <stdlib.h>
#include <string.h>

typedef struct family {
    uint32_t id, first, count;
} family;

/* Lists those that have a family, keyed by its number and then by id. */
static size_t list_members(const ts_world *world, ts_keyed *list)
{
    const ts_model *model = world->model;
    int field = ts_names_find(TS_NAMES(model->fields, model->field_count), model->linked_by);
    size_t count = 0;
    for (int tile = 0; tile < world->tile_count; tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        for (size_t i = 0; i < agents.count; i++) {
            double number = agents.field[field][i];
            if (number >= 0 && number < TS_NOBODY &&
                ts_among(model->fields[field].kinds, agents.kind[i]))
                list[count++] = (ts_keyed){.key = ts_key_of((uint32_t)number, agents.id[i])};
        }
    }
    return count;
}

static int by_id(const void *a, const void *b)
{
    uint32_t first = ((const family *)a)->id;
    uint32_t second = ((const family *)b)->id;
    return (first > second) - (first < second);
}

bool ts_kin_find(ts_kin *kin, const ts_world *world)
{
    size_t most = ts_world_population(world);
    ts_keyed *list = ts_buffer_reserve(&kin->sorting, 2 * most * sizeof *list);
    uint32_t *ids = ts_buffer_reserve(&kin->ids, most * sizeof *ids);
    family *families = ts_buffer_reserve(&kin->families, most * sizeof *families);
    kin->count = 0;
    if (!list || !ids || !families)
        return false;
    kin->count = list_members(world, list);
    const ts_keyed *sorted = ts_sort_keyed(list, kin->count);
    for (uint32_t first = 0, end = 0; first < kin->count; first = end) {
        while (end < kin->count && sorted[end].key >> 32 == sorted[first].key >> 32)
            end++;
        for (uint32_t i = first; i < end; i++) {
            ids[i] = (uint32_t)sorted[i].key;
            families[i] = (family){ids[i], first, end - first};
        }
    }
    qsort(families, kin->count, sizeof *families, by_id);
    return true;
}

void ts_kin_free(ts_kin *kin)
{
    ts_buffer_free(&kin->sorting);
    ts_buffer_free(&kin->ids);
    ts_buffer_free(&kin->families);
    kin->count = 0;
}

ts_ids ts_kin_of(const ts_kin *kin, uint32_t id)
{
    const family *found = kin->count == 0 ? NULL
                                          : bsearch(&(family){.id = id}, kin->families.data,
                                                    kin->count, sizeof *found, by_id);
    if (!found)
        return (ts_ids){0};
    return (ts_ids){(const uint32_t *)kin->ids.data + found->first, .count = (int)found->count};
}

size_t ts_kin_get_links(const ts_world *world, const ts_pairs *pairs)
{
    ts_kin kin = {0};
    ts_kin_find(&kin, world);
    const uint32_t *ids = kin.ids.data;
    const family *families = kin.families.data;
    size_t count = 0;
    for (const family *it = families; families && it < families + kin.count; it++) {
        for (uint32_t i = it->first; i < it->first + it->count; i++) {
            if (ids[i] > it->id && pairs && count < pairs->count) {
                pairs->source[count] = it->id;
                pairs->target[count] = ids[i];
            }
            count += ids[i] > it->id;
        }
    }
    ts_kin_free(&kin);
    return count;
}
