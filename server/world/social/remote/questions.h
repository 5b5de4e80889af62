/*
 * Asking another rank about its part of the roster or of the links, and waiting for the answer.
 *
 * While questions are open on all ranks, each answers between its tiles' turns, and whenever it
 * waits for an answer itself or for the others to close. So none waits for ever. At other times
 * only rank 0 may ask, which it does by a directive.
 */
#ifndef TS_WORLD_SOCIAL_REMOTE_QUESTIONS_H
#define TS_WORLD_SOCIAL_REMOTE_QUESTIONS_H

#include "world/social/pile.h"

#include <tileswarm/social.h>

typedef enum ts_subject {
    TS_ABOUT_AGENT,  /* by id: a ts_entry */
    TS_ABOUT_ROW,    /* by table and number: see ts_row_in_answer */
    TS_ABOUT_LIVING, /* by page: its list of the living, uint16_t[TS_PAGE] */
    TS_ABOUT_SUM,    /* never asked: a group's sum is kept under such a key */
} ts_subject;

static inline uint64_t ts_question(ts_subject subject, int table, uint32_t number)
{
    return (uint64_t)subject << 56 | (uint64_t)table << 32 | number;
}

/* Adds the answers, one after another, to a pile. */
void ts_add_answers(const ts_world *world, const uint64_t *questions, size_t count,
                    ts_pile *answers);
size_t ts_answer_size(const ts_world *world, uint64_t question, const void *answer);
ts_ids ts_row_in_answer(const void *answer);

bool ts_questions_create(ts_world *world);
void ts_questions_free(ts_world *world);

/* For the environment of every rank at once. They do nothing without a cluster and a society. */
void ts_open_questions(const ts_world *world);
void ts_close_questions(const ts_world *world);

/* For an environment that wakes actors while it uses the cluster: their questions wait until the
 * second call, which opens them. They do nothing without a society. */
void ts_hold_questions(const ts_world *world);
void ts_resume_questions(const ts_world *world);

/* From any worker: answers those that have come, unless another worker is at it. */
void ts_answer_questions(const ts_world *world);

/* From any worker, which must hold the lock. The answers last until it unlocks or asks again. */
void ts_lock_questions(const ts_world *world);
void ts_unlock_questions(const ts_world *world);
const char *ts_ask(const ts_world *world, int rank, const uint64_t *questions, size_t count);

/* For a follower that has had the directive TS_ASK. */
void ts_answer_directive(const ts_world *world, const uint64_t *questions, size_t count);

#endif
