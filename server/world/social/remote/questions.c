#include "world/social/remote/questions.h"

#include "platform/clock.h"
#include "world/ranks/rank_sync.h"
#include "world/ranks/ranks.h"
#include "world/social/remote/exchange.h"
#include "world/social/society_state.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* A message's first word. An empty message says that its sender has closed its questions. */
enum {
    QUESTIONS,
    ANSWERS
};

typedef struct peer {
    ts_pile answers; /* the last ones for it, which it has taken by the time it asks again */
    bool closed;     /* what it sends next is not for this file */
} peer;

typedef struct ts_questions {
    pthread_mutex_t lock; /* for all of this, and for the cluster while actors run */
    bool open, answered;
    int closed_count;
    ts_pile asking, heard;
    peer peers[];
} ts_questions;

bool ts_questions_create(ts_world *world)
{
    ts_questions *it = calloc(1, sizeof *it + (size_t)world->cluster->size * sizeof(peer));
    world->society->questions = it;
    return it && pthread_mutex_init(&it->lock, NULL) == 0;
}

void ts_questions_free(ts_world *world)
{
    ts_questions *it = world->society->questions;
    if (!it)
        return;
    for (int rank = 0; rank < world->cluster->size; rank++)
        ts_buffer_free(&it->peers[rank].answers.buffer);
    ts_buffer_free(&it->asking.buffer);
    ts_buffer_free(&it->heard.buffer);
    pthread_mutex_destroy(&it->lock);
    free(it);
}

/* ---- Answers ---- */

/* Its values follow, and then its ids. */
typedef struct row_answer {
    uint32_t count, values;
} row_answer;

static size_t size_of_row(row_answer row)
{
    return sizeof row + ((size_t)row.count * row.values + (row.count + 1) / 2) * sizeof(double);
}

ts_ids ts_row_in_answer(const void *answer)
{
    const row_answer *row = answer;
    const double *values = (const double *)(row + 1);
    return (ts_ids){(const uint32_t *)(values + (size_t)row->count * row->values), values,
                    (int)row->count};
}

size_t ts_answer_size(const ts_world *world, uint64_t question, const void *answer)
{
    return question >> 56 == TS_ABOUT_AGENT ? ts_entry_size(&world->society->roster)
           : question >> 56 == TS_ABOUT_ROW ? size_of_row(*(const row_answer *)answer)
                                            : TS_PAGE * sizeof(uint16_t);
}

static void answer_about_agent(const ts_world *world, uint32_t id, ts_pile *answers)
{
    const ts_roster *roster = &world->society->roster;
    ts_listing found = ts_roster_find(roster, id);
    ts_entry *entry = ts_pile_insist(world, answers, ts_entry_size(roster));
    *entry = (ts_entry){id, found.kind, found.kind == TS_GONE ? (ts_seat){0} : found.seat};
    for (size_t column = 0; column < (size_t)roster->column_count; column++)
        entry->column[column] = found.kind < TS_GONE ? found.column[column * found.stride] : 0;
}

static void answer_about_row(const ts_world *world, int table, uint32_t number, ts_pile *answers)
{
    const ts_rows *rows = ts_rows_of(world->society, table);
    ts_ids row = ts_row(rows, number);
    row_answer head = {(uint32_t)row.count, (uint32_t)rows->values};
    row_answer *answer = ts_pile_insist(world, answers, size_of_row(head));
    *answer = head;
    if (row.count == 0)
        return;
    ts_ids copy = ts_row_in_answer(answer);
    memcpy((void *)copy.value, row.value, (size_t)head.count * head.values * sizeof(double));
    memcpy((void *)copy.id, row.id, head.count * sizeof *row.id);
}

void ts_add_answers(const ts_world *world, const uint64_t *questions, size_t count,
                    ts_pile *answers)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t number = (uint32_t)questions[i];
        if (questions[i] >> 56 == TS_ABOUT_AGENT) {
            answer_about_agent(world, number, answers);
        } else if (questions[i] >> 56 == TS_ABOUT_ROW) {
            answer_about_row(world, (uint8_t)(questions[i] >> 32), number, answers);
        } else {
            const ts_roster_page *page =
                ts_roster_page_of(&world->society->roster, number * TS_PAGE);
            void *answer = ts_pile_insist(world, answers, sizeof page->living);
            if (page)
                memcpy(answer, page->living, sizeof page->living);
            else
                memset(answer, 0, sizeof page->living);
        }
    }
}

/* ---- Messages ---- */

static void begin_message(const ts_world *world, ts_pile *message, uint64_t type)
{
    message->size = 0;
    *(uint64_t *)ts_pile_insist(world, message, sizeof type) = type;
}

static void send_message(const ts_world *world, int rank, const ts_pile *message)
{
    world->cluster->send(world->cluster, rank, message->buffer.data, message->size);
    world->ranks->relayed.bytes += message->size;
}

static void reply(const ts_world *world, int rank, const uint64_t *questions, size_t count)
{
    ts_pile *answers = &world->society->questions->peers[rank].answers;
    begin_message(world, answers, ANSWERS);
    ts_add_answers(world, questions, count, answers);
    send_message(world, rank, answers);
}

/* Deals with one message from each rank that has sent any, and stops at an answer. A rank that has
 * closed is heard only if its answer is `awaited`, and can then have sent nothing else. */
static bool listen(const ts_world *world, int awaited)
{
    ts_cluster *cluster = world->cluster;
    ts_questions *it = world->society->questions;
    bool any = false;
    for (int rank = 0; rank < cluster->size && !it->answered; rank++) {
        size_t size = 0;
        if (rank == cluster->rank || (it->peers[rank].closed && rank != awaited) ||
            !cluster->probe(cluster, &rank, &size))
            continue;
        any = true;
        it->heard.size = 0;
        uint64_t *words = ts_pile_insist(world, &it->heard, size);
        cluster->take(cluster, rank, words, size);
        if (size == 0) {
            it->peers[rank].closed = true;
            it->closed_count++;
        } else if (words[0] == ANSWERS) {
            it->answered = true;
        } else {
            reply(world, rank, words + 1, size / sizeof *words - 1);
        }
    }
    return any;
}

/* Until the answer from a rank has come, or with -1 until all have closed. */
static void wait_for(const ts_world *world, int awaited)
{
    ts_questions *it = world->society->questions;
    double start = ts_clock_seconds();
    while (awaited >= 0 ? !it->answered : it->closed_count < world->cluster->size - 1) {
        if (listen(world, awaited))
            start = ts_clock_seconds();
        else
            ts_cluster_pause(world->cluster, start);
    }
    it->answered = false;
}

void ts_open_questions(const ts_world *world)
{
    if (world->cluster && world->society)
        world->society->questions->open = true;
}

void ts_close_questions(const ts_world *world)
{
    ts_cluster *cluster = world->cluster;
    if (!cluster || !world->society)
        return;
    ts_questions *it = world->society->questions;
    for (int rank = 0; rank < cluster->size; rank++)
        if (rank != cluster->rank)
            cluster->send(cluster, rank, NULL, 0);
    wait_for(world, -1);
    cluster->flush(cluster);
    for (int rank = 0; rank < cluster->size; rank++)
        it->peers[rank].closed = false;
    it->closed_count = 0;
    it->open = false;
}

void ts_answer_questions(const ts_world *world)
{
    ts_questions *it = world->society->questions;
    if (pthread_mutex_trylock(&it->lock) == 0) {
        listen(world, -1);
        ts_unlock_questions(world);
    }
}

void ts_lock_questions(const ts_world *world)
{
    pthread_mutex_lock(&world->society->questions->lock);
}

void ts_unlock_questions(const ts_world *world)
{
    pthread_mutex_unlock(&world->society->questions->lock);
}

void ts_hold_questions(const ts_world *world)
{
    if (world->society)
        ts_lock_questions(world);
}

void ts_resume_questions(const ts_world *world)
{
    ts_open_questions(world);
    if (world->society)
        ts_unlock_questions(world);
}

const char *ts_ask(const ts_world *world, int rank, const uint64_t *questions, size_t count)
{
    ts_questions *it = world->society->questions;
    size_t size = count * sizeof *questions;
    if (it->open) {
        begin_message(world, &it->asking, QUESTIONS);
        memcpy(ts_pile_insist(world, &it->asking, size), questions, size);
        send_message(world, rank, &it->asking);
        wait_for(world, rank);
    } else {
        ts_sync_one(world, rank, TS_ASK, count, questions, size);
        ts_cluster_receive(world->cluster, rank, &it->heard.buffer);
    }
    return (const char *)it->heard.buffer.data + sizeof(uint64_t);
}

void ts_answer_directive(const ts_world *world, const uint64_t *questions, size_t count)
{
    reply(world, 0, questions, count);
    world->cluster->flush(world->cluster);
}
