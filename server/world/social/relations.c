/*
 * Each shard edits its own pages. An amendment goes to the shard of a link's first end, which for
 * an undirected link is the lower id. That shard passes it on to the second end in another round,
 * and if that end has died, a third round takes the link back.
 */
#include "world/social/relations.h"

#include "world/schedule.h"
#include "world/social/remote/copies.h"
#include "world/social/remote/exchange.h"

enum {
    MOST_UNAPPLIED = 1 << 20 /* edits; more would only take more memory */
};

/* ---- Asking ---- */

static void complete(const ts_world *world, const ts_relation *relation, ts_note *note,
                     const double *values)
{
    note->type = ts_table_of(world->society, relation, false);
    note->values = values ? (uint16_t)relation->rows[0].values : 0;
    if (!relation->directed && note->to < note->recipient) {
        uint32_t lower = note->to;
        note->to = note->recipient;
        note->recipient = lower;
    }
}

void ts_amend_in_turn(ts_call *call, const ts_relation *relation, const ts_note *amendment,
                      const double *values)
{
    ts_desk *desk = ts_desk_of(call->world, call->tile);
    ts_note note = *amendment;
    complete(call->world, relation, &note, values);
    note.sender = call->id;
    if (ts_number_note(call->world, call->space, desk, TS_AMENDMENT_TRAY, &note))
        ts_add_note(call->space, desk, TS_AMENDMENT_TRAY, &note, values);
}

void ts_amend_later(ts_world *world, const ts_relation *relation, const ts_note *amendment,
                    const double *values)
{
    ts_society *society = world->society;
    ts_note note = *amendment;
    complete(world, relation, &note, values);
    /* Every rank goes through the set-up, and keeps those for its own pages. */
    if (ts_number_note(world, world->home, ts_home_desk(world), TS_AMENDMENT_TRAY, &note) &&
        (society->started || !world->cluster ||
         ts_home_of(world, note.recipient) == world->cluster->rank) &&
        ts_pile_add(world->home, &society->backlog, &note, sizeof note))
        ts_pile_add(world->home, &society->backlog, values, note.values * sizeof(double));
}

/* ---- Carrying ---- */

static bool check_id(const ts_world *world, ts_workspace *space, const ts_note *note, uint32_t id)
{
    if (id >= world->progress.next_id && id != TS_NOBODY)
        ts_give_up(space, "at tick %llu model %s put id %u in \"%s\", but no agent has had that id",
                   (unsigned long long)world->progress.tick, world->model->name, id,
                   world->society->relations[note->type / 2].name);
    return id < world->progress.next_id;
}

static bool has_effect(const ts_world *world, ts_workspace *space, const ts_note *note)
{
    if (note->returned || note->form == TS_DEATH_NOTE)
        return true;
    return check_id(world, space, note, note->recipient) &&
           (note->form == TS_JOIN_NOTE ||
            (check_id(world, space, note, note->to) && note->to != note->recipient));
}

static void raise_to(_Atomic(uint32_t) *most, uint32_t number)
{
    uint32_t seen = atomic_load_explicit(most, memory_order_relaxed);
    while (seen < number && !atomic_compare_exchange_weak_explicit(
                                most, &seen, number, memory_order_relaxed, memory_order_relaxed))
        continue;
}

static ts_address address_amendment(ts_world *world, ts_workspace *space, ts_note *note)
{
    ts_society *society = world->society;
    if (!has_effect(world, space, note))
        return (ts_address){TS_TO_NOWHERE, 0};
    if (world->cluster) {
        int home = ts_home_of_row(world, note->type, note->recipient);
        if (home != world->cluster->rank)
            return (ts_address){TS_TO_RANK, (uint32_t)home};
    }
    if (ts_lists_members(society, note->type))
        raise_to(&society->relations[note->type / 2].group_pages, note->recipient / TS_PAGE + 1);
    return (ts_address){TS_TO_DESK,
                        (uint32_t)world->tile_count + ts_shard_of(society, note->recipient)};
}

/* ---- A shard's work ---- */

typedef struct editor {
    ts_world *world;
    ts_workspace *space;
    ts_desk *desk;
    ts_relation *relation;
} editor;

static void edit(const editor *e, int table, uint32_t row, uint32_t id, const double *values)
{
    ts_pile_add_keyed(e->space, &e->desk->edits[table % 2], ts_key_of(row, id), values);
}

/* Tells the other end of a link in the note's row. */
static void pass_on(const editor *e, const ts_note *cause, int table, ts_note_form form,
                    uint32_t end)
{
    ts_note note = {cause->sender,
                    cause->serial,
                    .to = cause->recipient,
                    .recipient = end,
                    .type = e->relation->directed ? table ^ 1 : table,
                    .values = form == TS_LINK_NOTE ? cause->values : 0,
                    .form = (uint8_t)form,
                    .returned = true};
    ts_add_note(e->space, e->desk, TS_AMENDMENT_TRAY, &note, cause->value);
}

static void empty_row(const editor *e, const ts_note *cause, int table)
{
    ts_ids row = ts_row(&e->relation->rows[table % 2], cause->recipient);
    for (int i = 0; i < row.count; i++) {
        edit(e, table, cause->recipient, row.id[i], NULL);
        pass_on(e, cause, table, TS_UNLINK_NOTE, row.id[i]);
    }
}

static void change_link(const editor *e, const ts_note *note)
{
    const ts_society *society = e->world->society;
    if (!ts_lists_members(society, note->type) && !ts_is_alive(&society->roster, note->recipient)) {
        if (note->returned && note->form == TS_LINK_NOTE)
            pass_on(e, note, note->type, TS_UNLINK_NOTE, note->to);
        return;
    }
    const double *values = note->values > 0 ? note->value : ts_no_values;
    edit(e, note->type, note->recipient, note->to, note->form == TS_LINK_NOTE ? values : NULL);
    if (!note->returned)
        pass_on(e, note, note->type, note->form, note->to);
}

/* Each agent's last one counts. */
static void move_between_groups(const editor *e)
{
    ts_sorted joins = ts_pile_take_sorted(e->space, &e->desk->joins);
    for (size_t i = 0; i < joins.count; i++) {
        const ts_note *join = joins.at[i].item;
        ts_ids old = ts_row(&e->relation->rows[0], join->recipient);
        if ((i + 1 < joins.count && joins.at[i + 1].key == joins.at[i].key) ||
            (old.count > 0 && old.id[0] == join->to) ||
            !ts_is_alive(&e->world->society->roster, join->recipient))
            continue;
        empty_row(e, join, join->type);
        if (join->to != TS_NOBODY) {
            edit(e, join->type, join->recipient, join->to, ts_no_values);
            pass_on(e, join, join->type, TS_LINK_NOTE, join->to);
        }
    }
}

static void apply_edits(ts_world *world, ts_workspace *space, uint32_t shard, void *context)
{
    ts_relation *relation = context;
    for (int side = 0; side < 2; side++) {
        ts_pile *pile = &ts_shard_desk(world, shard)->edits[side];
        if (pile->size == 0)
            continue;
        ts_sorted edits = ts_pile_take_sorted(space, pile);
        if (ts_goes_on(space) && !ts_rows_edit(&relation->rows[side], edits.at, edits.count))
            ts_give_up(space, "out of memory");
    }
}

static void read_amendment(const editor *e, int index, const ts_note *note)
{
    if (note->form == TS_DEATH_NOTE) {
        empty_row(e, note, 2 * index);
        if (!e->relation->of_groups)
            empty_row(e, note, 2 * index + 1);
    } else if (note->type / 2 == index && note->form == TS_JOIN_NOTE) {
        ts_pile_add_keyed(e->space, &e->desk->joins, note->recipient, note);
    } else if (note->type / 2 == index) {
        change_link(e, note);
    }
}

static void amend_shard(ts_world *world, ts_workspace *space, uint32_t shard, void *context)
{
    (void)context;
    editor e = {world, space, ts_shard_desk(world, shard), NULL};
    ts_sorted notes = ts_take_notes(world, space, e.desk);
    for (int index = 0; notes.count > 0 && index < world->society->relation_count; index++) {
        e.relation = &world->society->relations[index];
        for (size_t i = 0; i < notes.count; i++)
            read_amendment(&e, index, notes.at[i].item);
        move_between_groups(&e);
        apply_edits(world, space, shard, e.relation);
    }
}

/* ---- The environment's ---- */

/* So that the shards need not lengthen the lists of pages, which they share. */
static bool reach_all_pages(ts_world *world, ts_relation *relation)
{
    uint32_t pages = world->progress.next_id / TS_PAGE + 1;
    uint32_t groups = atomic_load_explicit(&relation->group_pages, memory_order_relaxed);
    return (ts_rows_reach(&relation->rows[0], pages) &&
            (!relation->directed ||
             ts_rows_reach(&relation->rows[1], relation->of_groups ? groups : pages))) ||
           ts_lacks_memory(world);
}

bool ts_count_links(ts_world *world)
{
    ts_society *society = world->society;
    uint64_t ends[2 * TS_MAX_SETS];
    for (int i = 0; i < society->relation_count; i++)
        ends[i] = atomic_load_explicit(&society->relations[i].rows[0].count, memory_order_relaxed);
    if (!ts_add_over_ranks(world, ends, (size_t)society->relation_count))
        return false;
    for (int i = 0; i < society->relation_count; i++) {
        ts_relation *it = &society->relations[i];
        it->size = it->directed ? ends[i] : ends[i] / 2;
        if (it->size > TS_MAX_LINKS)
            return ts_give_up(world->home,
                              "at tick %llu \"%s\" of model %s grew past the limit of %d links",
                              (unsigned long long)world->progress.tick, it->name,
                              world->model->name, TS_MAX_LINKS);
    }
    return true;
}

static bool note_changes(ts_world *world)
{
    ts_outdate_copies(world, TS_LINKS_CHANGED);
    return ts_count_links(world) && ts_forget_group_sums(world);
}

bool ts_amend_relations(ts_world *world)
{
    ts_society *society = world->society;
    for (bool changed = false;; changed = true) {
        ts_tray waiting = TS_TRAY_COUNT;
        if (!ts_find_waiting(world, &waiting))
            return false;
        if (waiting == TS_TRAY_COUNT) {
            ts_forget_asking(world);
            return !changed || note_changes(world);
        }
        bool sound = ts_carry(world, TS_AMENDMENT_TRAY, address_amendment);
        for (int i = 0; sound && i < society->relation_count; i++)
            sound = reach_all_pages(world, &society->relations[i]);
        if (!sound)
            return false;
        ts_share_work(world, (uint32_t)society->shard_count, amend_shard, NULL);
    }
}

bool ts_amend_by_backlog(ts_world *world, unsigned emptied)
{
    ts_society *society = world->society;
    for (int i = 0; i < 2 * society->relation_count; i++)
        if (emptied >> (i / 2) & 1)
            ts_rows_clear(&society->relations[i / 2].rows[i % 2]);

    const char *notes = society->backlog.buffer.data;
    size_t done = 0;
    uint64_t left = 1;
    for (uint64_t end = TS_AMENDED_AT_ONCE; left > 0; end += TS_AMENDED_AT_ONCE) {
        size_t first = done;
        while (done < society->backlog.size && ((const ts_note *)(notes + done))->serial < end)
            done += ts_note_size((const ts_note *)(notes + done));
        if (done > first)
            ts_pile_add(world->home, &ts_home_desk(world)->trays[TS_AMENDMENT_TRAY], notes + first,
                        done - first);
        left = society->backlog.size - done;
        if (!ts_amend_relations(world) || !ts_add_over_ranks(world, &left, 1))
            return false;
    }
    society->backlog.size = 0;
    ts_forget_asking(world);
    return !emptied || note_changes(world);
}

/* ---- Generators ---- */

static bool apply_all_edits(ts_world *world, ts_relation *relation)
{
    ts_error error;
    world->society->unapplied = 0;
    if (reach_all_pages(world, relation))
        ts_share_work(world, (uint32_t)world->society->shard_count, apply_edits, relation);
    return ts_world_sound(world, &error);
}

static bool put_end(ts_world *world, int side, uint32_t row, uint32_t id)
{
    if (world->cluster && ts_home_of(world, row) != world->cluster->rank)
        return true;
    world->society->unapplied++;
    ts_desk *desk = ts_shard_desk(world, ts_shard_of(world->society, row));
    return ts_pile_add_keyed(world->home, &desk->edits[side], ts_key_of(row, id), ts_no_values);
}

bool ts_relation_put(ts_world *world, ts_relation *relation, uint32_t from, uint32_t to)
{
    return put_end(world, 0, from, to) && put_end(world, relation->directed, to, from) &&
           (world->society->unapplied < MOST_UNAPPLIED || apply_all_edits(world, relation));
}

bool ts_relation_flush(ts_world *world, ts_relation *relation)
{
    apply_all_edits(world, relation);
    return ts_count_links(world);
}
