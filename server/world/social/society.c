/* A society's life: created, started, kept in step with the tiles, undone and freed. */
#include "world/social/society.h"

#include "scenario/model_check.h"
#include "world/plan/social_plan.h"
#include "world/ranks/rank_sync.h"
#include "world/schedule.h"
#include "world/social/relations.h"
#include "world/social/remote/copies.h"
#include "world/social/remote/exchange.h"
#include "world/social/remote/questions.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    MOST_SHARDS = 64
};

static void name_relations(ts_society *society, const ts_model *model)
{
    for (const ts_link_set *set = model->links; set && set < model->links + model->link_count;
         set++) {
        int values = ts_link_value_count(set);
        society->relations[society->relation_count++] = (ts_relation){
            set->name, set->directed, .rows = {{.values = values}, {.values = values}}};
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
    if (!society)
        return ts_lacks_memory(world);
    society->shard_count = world->tile_count < MOST_SHARDS ? world->tile_count : MOST_SHARDS;
    society->desk_count = world->tile_count + society->shard_count + 1;
    int ranks = world->cluster ? world->cluster->size : 0;
    society->desks = ts_zeroed_lines((size_t)society->desk_count + (size_t)ranks, sizeof(ts_desk));
    society->sorting =
        ts_zeroed_lines((size_t)world->schedule->workspace_count, sizeof *society->sorting);
    if (!society->desks || !society->sorting ||
        (world->cluster &&
         !(ts_exchange_create(world) && ts_questions_create(world) && ts_copies_create(world))))
        return ts_lacks_memory(world);

    ts_roster *roster = &society->roster;
    roster->first_column = model->spaceless ? TS_VY + 1 : 0;
    roster->column_count = world->columns.visible - roster->first_column;
    roster->run = ts_run_of_ids(&world->plan);
    memset(society->roster_column, -1, sizeof society->roster_column);
    for (int field = 0; field < model->field_count; field++)
        if (model->fields[field].shared)
            society->roster_column[field] =
                (int8_t)(world->columns.of_field[field] - roster->first_column);
    name_relations(society, model);
    return true;
}

void ts_society_free(ts_world *world)
{
    ts_society *society = world->society;
    if (!society)
        return;
    if (society->desks && society->sorting) {
        ts_free_notes(world);
        ts_roster_free(world);
    }
    for (ts_relation *it = society->relations; it < society->relations + society->relation_count;
         it++) {
        for (int side = 0; side < 2; side++) {
            ts_rows_clear(&it->rows[side]);
            ts_rows_clear(&it->before[side]);
        }
        ts_pile_free(world, &it->first_sums);
        ts_pile_free(world, &it->sums);
    }
    ts_copies_free(world);
    ts_questions_free(world);
    ts_exchange_free(world);
    ts_free_lines(society->sorting);
    ts_free_lines(society->desks);
    free(society);
}

void ts_society_prepare(ts_world *world)
{
    ts_pass pass = world->schedule->pass;
    if (pass == TS_AGENTS_ACT ||
        (pass == TS_LETTERS_ARRIVE && world->society->waiting != TS_CHILD_TRAY &&
         (world->society->waiting != TS_MAIL_TRAY || world->model->receive)))
        ts_renew_copies(world);
}

bool ts_society_begin_roll(ts_world *world)
{
    return ts_roster_begin(world);
}

bool ts_society_enrol(const ts_turn *turn)
{
    return ts_roster_enter(turn->world, turn->space, turn->tile);
}

bool ts_society_end_roll(ts_world *world)
{
    bool moved = !world->model->spaceless || world->society->roster.recounts;
    ts_outdate_copies(world, moved ? TS_SEATS_CHANGED : 0);
    return ts_roster_end(world) && ts_forget_group_sums(world);
}

bool ts_society_amend(ts_world *world)
{
    return ts_amend_relations(world);
}

bool ts_society_admit(ts_world *world, const ts_agent *agent)
{
    ts_outdate_copies(world, TS_SEATS_CHANGED);
    return ts_roster_admit(world, agent);
}

bool ts_society_reread(ts_world *world)
{
    ts_outdate_copies(world, TS_SEATS_CHANGED);
    return ts_roster_update(world) && ts_forget_group_sums(world) && ts_amend_relations(world);
}

bool ts_society_catch_up(ts_world *world, unsigned emptied)
{
    if (!ts_follows(world->cluster) && world->society->backlog.size == 0 && !emptied)
        return true;
    ts_sync_simple(world, TS_AMEND, emptied);
    return ts_amend_by_backlog(world, emptied);
}

uint64_t ts_society_digest(const ts_world *world)
{
    const ts_society *society = world->society;
    uint64_t digest = 0;
    for (int i = 0; i < society->relation_count; i++) {
        const ts_rows *rows = &society->relations[i].rows[0];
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
        if (!ts_rows_copy(&it->before[0], &it->rows[0]) ||
            !ts_rows_copy(&it->before[1], &it->rows[1]))
            return false;
    return true;
}

bool ts_society_go_back(ts_world *world)
{
    ts_society *society = world->society;
    ts_free_notes(world);
    ts_outdate_copies(world, TS_SEATS_CHANGED | TS_LINKS_CHANGED);
    for (int rank = 0; world->cluster && rank < world->cluster->size; rank++)
        ts_parcel_for(world, rank)->size = 0;
    for (ts_relation *it = society->relations; it < society->relations + society->relation_count;
         it++)
        if (!ts_rows_copy(&it->rows[0], &it->before[0]) ||
            !ts_rows_copy(&it->rows[1], &it->before[1]))
            return ts_lacks_memory(world);
    return ts_roster_rebuild(world) && ts_count_links(world) && ts_forget_group_sums(world);
}
