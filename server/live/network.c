/*
 * With space, the part is the agents in a rectangle. Without, it is everyone if they are few enough
 * to lay out, and otherwise those who are the fewest links away from one agent.
 */
#include "live/network.h"

#include "world/social/looking.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    MOST_AGENTS = 5000,
    MOST_LINKS = 40000,
    READABLE_AGENTS = 600, /* of a network that is too large */
    READABLE_LINKS = 3000,
    MOST_IN_RECT = 20000, /* as many as a frame can list */
    SMALL_GROUP = 30,     /* its members count as one link apart */
    SLOT_BITS = 16,
};

int ts_link_sets(const ts_model *model)
{
    return model->link_count + (model->linked_by != NULL);
}

const char *ts_link_set_name(const ts_model *model, int set)
{
    return set < model->link_count ? model->links[set].name : model->linked_by;
}

bool ts_link_set_directed(const ts_model *model, int set)
{
    return set < model->link_count && model->links[set].directed;
}

ts_ids ts_other_ends(const ts_network_source *source, int set, uint32_t id, bool incoming)
{
    return set < source->model->link_count ? ts_world_linked(source->world, set, id, incoming)
                                           : ts_kin_of(source->kin, id);
}

/* ---- Choosing the agents ---- */

/* Ids in the order of their choice, and a hash table of their places in it. */
typedef struct choice {
    uint32_t count, most;
    uint32_t ids[MOST_IN_RECT];
    uint16_t slots[1 << SLOT_BITS]; /* a place plus 1, or 0 */
} choice;

static size_t slot_for(const choice *chosen, uint32_t id)
{
    size_t slot = (id * 2654435761U) >> (32 - SLOT_BITS);
    while (chosen->slots[slot] && chosen->ids[chosen->slots[slot] - 1] != id)
        slot = (slot + 1) % TS_COUNT(chosen->slots);
    return slot;
}

/* TS_NOBODY if it is not chosen. */
static uint32_t place_of(const choice *chosen, uint32_t id)
{
    return (uint32_t)chosen->slots[slot_for(chosen, id)] - 1;
}

static void choose(choice *chosen, uint32_t id)
{
    size_t slot = slot_for(chosen, id);
    if (!chosen->slots[slot] && chosen->count < chosen->most) {
        chosen->ids[chosen->count++] = id;
        chosen->slots[slot] = (uint16_t)chosen->count;
    }
}

static void choose_all(choice *chosen, ts_ids some)
{
    for (int i = 0; i < some.count && chosen->count < chosen->most; i++)
        choose(chosen, some.id[i]);
}

static void choose_acquaintances(choice *chosen, const ts_network_source *source, uint32_t id)
{
    for (int set = 0; set < ts_link_sets(source->model); set++) {
        choose_all(chosen, ts_other_ends(source, set, id, false));
        if (ts_link_set_directed(source->model, set))
            choose_all(chosen, ts_other_ends(source, set, id, true));
    }
    for (int set = 0; set < source->model->group_count; set++) {
        uint32_t group = ts_world_group_of(source->world, set, id);
        ts_ids members =
            group == TS_NOBODY ? (ts_ids){0} : ts_world_members(source->world, set, group);
        if (members.count <= SMALL_GROUP)
            choose_all(chosen, members);
    }
}

/* Breadth first. Where the links run out, it starts again from another agent. */
static void choose_around(choice *chosen, const ts_network_source *source, uint32_t around)
{
    uint32_t first = TS_NOBODY;
    for (size_t i = 0; i < source->count && (i == 0 || first != around); i++)
        if (source->sprites[i].id < first || source->sprites[i].id == around)
            first = source->sprites[i].id;
    choose(chosen, first);
    size_t spare = 0;
    for (uint32_t next = 0; next < chosen->count && chosen->count < chosen->most; next++) {
        choose_acquaintances(chosen, source, chosen->ids[next]);
        while (next + 1 == chosen->count && spare < source->count)
            choose(chosen, source->sprites[spare++].id);
    }
}

static bool can_show_all(const ts_network_source *source)
{
    size_t links = 0;
    for (int set = 0; source->count <= MOST_AGENTS && set < ts_link_sets(source->model); set++)
        links += ts_world_get_links(source->world, set, NULL);
    return source->count <= MOST_AGENTS && links <= MOST_LINKS;
}

static int ascending(const void *a, const void *b)
{
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

/* In order of id, so that the digest does not follow their moves from tile to tile. False, choosing
 * nobody, if they are too many. */
static bool choose_within(choice *chosen, const ts_network_source *source, ts_rect rect)
{
    size_t count = 0;
    for (const ts_sprite *it = source->sprites; it < source->sprites + source->count; it++) {
        if (!ts_rect_holds(rect, it))
            continue;
        if (count == chosen->most)
            return false;
        chosen->ids[count++] = it->id;
    }
    qsort(chosen->ids, count, sizeof *chosen->ids, ascending);
    for (size_t i = 0; i < count; i++)
        choose(chosen, chosen->ids[i]);
    return true;
}

/* ---- Copying ---- */

static bool add_pair(ts_pair_list *list, uint32_t first, uint32_t second)
{
    uint32_t *numbers = ts_buffer_reserve(&list->numbers, 2 * (list->count + 1) * sizeof *numbers);
    if (numbers) {
        numbers[2 * list->count] = first;
        numbers[2 * list->count++ + 1] = second;
    }
    return numbers;
}

/* Adds the links between the agent at that place and those that were chosen before it. */
static bool copy_links(ts_pair_list *list, const choice *chosen, uint32_t place, ts_ids ends,
                       bool incoming)
{
    uint32_t id = chosen->ids[place];
    for (int i = 0; i < ends.count; i++)
        if (place_of(chosen, ends.id[i]) < place &&
            !add_pair(list, incoming ? ends.id[i] : id, incoming ? id : ends.id[i]))
            return false;
    return true;
}

static bool copy_agent(ts_network_part *part, const ts_network_source *source, const choice *chosen,
                       uint32_t place)
{
    uint32_t id = chosen->ids[place];
    bool sound = true;
    for (int set = 0; sound && set < ts_link_sets(source->model); set++) {
        ts_pair_list *list = &part->links[set];
        sound = copy_links(list, chosen, place, ts_other_ends(source, set, id, true), true) &&
                (!ts_link_set_directed(source->model, set) ||
                 copy_links(list, chosen, place, ts_other_ends(source, set, id, false), false));
    }
    for (int set = 0; sound && set < source->model->group_count; set++) {
        uint32_t group = ts_world_group_of(source->world, set, id);
        sound = group == TS_NOBODY || add_pair(&part->groups[set], id, group);
    }
    return sound;
}

static size_t count_links(const ts_network_part *part)
{
    size_t count = 0;
    for (int set = 0; set < TS_COUNT(part->links); set++)
        count += part->links[set].count;
    return count;
}

static uint64_t digest_of(const ts_pair_list *lists, int count, uint64_t digest)
{
    for (const ts_pair_list *it = lists; it < lists + count; it++)
        digest = XXH64(it->numbers.data, 2 * it->count * sizeof(uint32_t), digest);
    return digest;
}

static bool copy_chosen(ts_network_part *part, const ts_network_source *source,
                        const choice *chosen, size_t most_links)
{
    for (int set = 0; set < TS_COUNT(part->links); set++)
        part->links[set].count = 0;
    for (int set = 0; set < TS_COUNT(part->groups); set++)
        part->groups[set].count = 0;
    uint32_t count = 0;
    for (; count < chosen->count && count_links(part) <= most_links; count++)
        if (!copy_agent(part, source, chosen, count))
            return false;
    part->whole &= count == chosen->count;
    part->digest = digest_of(part->groups, TS_COUNT(part->groups),
                             digest_of(part->links, TS_COUNT(part->links), 0)) |
                   1;

    uint32_t *members = ts_buffer_reserve(&part->members, count * sizeof *members);
    part->member_count = 0;
    for (uint32_t i = 0; members && source->model->spaceless && i < source->count; i++)
        if (place_of(chosen, source->sprites[i].id) < count)
            members[part->member_count++] = i;
    return members;
}

bool ts_network_part_take(ts_network_part *part, const ts_network_source *source,
                          ts_outlook outlook)
{
    choice *chosen = calloc(1, sizeof *chosen);
    if (!chosen)
        return false;
    bool spaceless = source->model->spaceless;
    bool too_large = spaceless && !can_show_all(source);
    chosen->most = too_large ? READABLE_AGENTS : MOST_IN_RECT;
    if (too_large)
        choose_around(chosen, source, outlook.around);
    part->whole =
        !too_large &&
        choose_within(chosen, source, spaceless ? ts_default_viewport().rect : outlook.rect);
    bool copied = copy_chosen(part, source, chosen, too_large ? READABLE_LINKS : MOST_LINKS);
    free(chosen);
    return copied;
}

void ts_network_part_free(ts_network_part *part)
{
    ts_buffer_free(&part->members);
    for (int set = 0; set < TS_COUNT(part->links); set++)
        ts_buffer_free(&part->links[set].numbers);
    for (int set = 0; set < TS_COUNT(part->groups); set++)
        ts_buffer_free(&part->groups[set].numbers);
}
