/* A society's life: created, started, kept in step with the tiles, undone and freed. */
#include "world/social/society_state.h"

#include "scenario/model_check.h"
#include "world/ranks/rank_sync.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

static void name_relations(ts_society *society, const ts_model *model)
{
    for (const ts_link_set *set = model->links; set && set < model->links + model->link_count;
         set++) {
        int values = ts_link_value_count(set);
        society->relations[society->relation_count++] =
            (ts_relation){set->name, set->directed, .out.values = values, .in.values = values};
    }
    for (int set = 0; set < model->group_count; set++)
        society->relations[society->relation_count++] =
            (ts_relation){model->groups[set].name, .directed = true, .of_groups = true};
}

bool ts_society_create(ts_world *world)
{
    const ts_model *model = world->model;
    if (!model->social)
        return true;
    ts_society *society = world->society = calloc(1, sizeof *society);
    size_t desks = (size_t)world->tile_count + 1;
    if (society) {
        society->desks = aligned_alloc(alignof(ts_desk), desks * sizeof(ts_desk));
        if (society->desks)
            memset(society->desks, 0, desks * sizeof(ts_desk));
        society->first_routed = calloc(desks, sizeof *society->first_routed);
    }
    if (!society || !society->desks || !society->first_routed)
        return ts_lacks_memory(world);

    society->roster.first_column = model->spaceless ? TS_VY + 1 : 0;
    memset(society->roster_column, -1, sizeof society->roster_column);
    for (int field = 0; field < model->field_count; field++)
        if (model->fields[field].shared)
            society->roster_column[field] =
                (int8_t)(world->columns.of_field[field] - society->roster.first_column);
    name_relations(society, model);
    return true;
}

static void give_back(ts_world *world, ts_pile *pile)
{
    ts_give_back(world->home, &pile->buffer);
    *pile = (ts_pile){0};
}

void ts_free_requests(ts_world *world)
{
    ts_society *society = world->society;
    for (int tray = 0; tray < TS_TRAY_COUNT; tray++) {
        for (int desk = 0; society->desks && desk <= world->tile_count; desk++) {
            give_back(world, &society->desks[desk].trays[tray]);
            society->desks[desk].uncounted[tray] = 0;
        }
        give_back(world, &society->collected[tray]);
        atomic_store_explicit(&society->asked[tray], 0, memory_order_relaxed);
    }
    ts_pile *piles[] = {&society->out_edits, &society->in_edits, &society->parcel, &society->post,
                        &society->sorting};
    for (int i = 0; i < TS_COUNT(piles); i++)
        give_back(world, piles[i]);
    society->marks_count_draws = false;
}

void ts_society_free(ts_world *world)
{
    ts_society *society = world->society;
    if (!society)
        return;
    ts_free_requests(world);
    for (ts_relation *it = society->relations; it < society->relations + society->relation_count;
         it++) {
        ts_rows *all[] = {&it->out, &it->in, &it->out_before, &it->in_before};
        for (int i = 0; i < TS_COUNT(all); i++)
            ts_rows_clear(all[i]);
        ts_pile_free(&it->first_sums);
        ts_pile_free(&it->sums);
    }
    ts_roster_free(&society->roster);
    free(society->desks);
    free(society->first_routed);
    free(society);
}

bool ts_society_begin_roll(ts_world *world)
{
    return ts_clear_desks(world) && ts_roster_begin(world, &world->society->roster);
}

void ts_society_enrol(const ts_turn *turn)
{
    const ts_world *world = turn->world;
    ts_roster_enter(world, &world->society->roster, (uint32_t)(turn->tile - world->tiles));
}

bool ts_society_end_roll(ts_world *world)
{
    return ts_roster_end(world, &world->society->roster) && ts_forget_group_sums(world);
}

bool ts_society_amend(ts_world *world)
{
    world->society->marks_count_draws = false;
    return ts_clear_desks(world) && ts_amend_relations(world) && ts_forget_group_sums(world);
}

bool ts_society_admit(ts_world *world, const ts_agent *agent)
{
    return ts_roster_admit(world, &world->society->roster, agent);
}

bool ts_society_reread(ts_world *world)
{
    return ts_roster_rebuild(world, &world->society->roster) && ts_forget_group_sums(world);
}

bool ts_society_catch_up(ts_world *world)
{
    if (world->society->desks[0].trays[TS_AMENDMENT_TRAY].size == 0)
        return true;
    ts_sync_simple(world, TS_AMEND, 0);
    return ts_society_amend(world);
}

uint64_t ts_society_digest(const ts_world *world)
{
    const ts_society *society = world->society;
    uint64_t digest = 0;
    for (int i = 0; i < society->relation_count; i++) {
        const ts_rows *rows = &society->relations[i].out;
        for (uint32_t from = 0; (from = ts_next_row(rows, from)) != TS_NOBODY; from++) {
            ts_ids row = ts_row(rows, from);
            uint64_t seed = ts_mix(ts_key_of((uint32_t)i + 1, from));
            digest += XXH64(row.value, (size_t)row.count * (size_t)rows->values * sizeof(double),
                            XXH64(row.id, (size_t)row.count * sizeof *row.id, seed));
        }
    }
    return digest;
}

bool ts_society_keep(ts_world *world)
{
    ts_society *society = world->society;
    for (ts_relation *it = society->relations; it < society->relations + society->relation_count;
         it++)
        if (!ts_rows_copy(&it->out_before, &it->out) || !ts_rows_copy(&it->in_before, &it->in))
            return false;
    return true;
}

bool ts_society_go_back(ts_world *world)
{
    ts_society *society = world->society;
    ts_free_requests(world);
    for (ts_relation *it = society->relations; it < society->relations + society->relation_count;
         it++)
        if (!ts_rows_copy(&it->out, &it->out_before) || !ts_rows_copy(&it->in, &it->in_before))
            return ts_lacks_memory(world);
    return ts_society_reread(world);
}
