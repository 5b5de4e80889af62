/* One call from the engine into a rule that was written in Python. For the thread that makes it. */
#ifndef TS_PYTHON_CALL_H
#define TS_PYTHON_CALL_H

#include <tileswarm/patches.h>
#include <tileswarm/social.h>

enum {
    TS_PY_CLAIM = 1,     /* the one type of claim */
    TS_PY_MUST_WAIT = 2, /* in a call's `waits` */
};

/* A list's items are made of words: int64_t or double. */
typedef struct ts_py_list {
    void *data;
    int64_t length, capacity;
} ts_py_list;

/* Rules read and write the members that ts_py_offset lists. What a call lacks is zero. */
typedef struct ts_py_call {
    ts_context *context;
    const void *params;
    const ts_layout *layout;
    const double *memory;
    ts_agent *agent;
    ts_intent intent; /* in `hit_wall`, its move is the wall's normal */
    double value;     /* of a claim, or of a metric */
    int64_t births;
    int64_t waits;     /* on a lattice, why a move has not been made yet: see _rules/reach.py */
    const char *blame; /* "FILE:LINE" for a fault or a warning, if not that in its sentence */
    struct ts_py_room *room;
    const struct ts_py_extras *extras;
    ts_agent *child; /* the latest birth, which the engine has not been given yet */
    const ts_patch_row *row;
    const ts_message *message;
    const char *sentence;    /* of an outcome */
    const char *claim_place; /* "FILE:LINE" of the intent's claim */
} ts_py_call;

/* What only the calls about the whole world have. */
typedef struct ts_py_extras {
    const ts_totals *totals;
    struct ts_py_survey *survey; /* of all the agents */
    ts_error *error;             /* in `configure`, which has no context */
} ts_py_extras;

/* The memory of a call's lists. It starts on the stack, and is all given up when the call ends. */
typedef struct ts_py_room {
    char *next;
    size_t left;
    struct ts_py_block *blocks;
    ts_vec child_offset;
    ts_agent child;
    int64_t first[1024];
} ts_py_room;

typedef void (*ts_py_rule)(ts_py_call *call);

void ts_py_free_blocks(ts_py_room *room);

/* Hands the latest child to the engine. */
void ts_py_give_birth(ts_py_call *call);

/* Member by member: a wide load of what was just stored in pieces would stall. */
static inline void ts_py_put_vector(ts_vec *to, ts_vec from)
{
    to->x = from.x;
    to->y = from.y;
    to->z = from.z;
}

__attribute__((always_inline)) static inline void ts_py_run(ts_py_rule rule, ts_py_call *call)
{
    ts_py_room room; /* not cleared, which would take longer than most rules */
    room.next = (char *)room.first;
    room.left = sizeof room.first;
    room.blocks = NULL;
    call->room = &room;
    rule(call);
    if (call->child)
        ts_py_give_birth(call);
    if (room.blocks)
        ts_py_free_blocks(&room);
    call->room = NULL;
}

/* Where a member such as "agent.velocity" lies in its struct; -1 if it is not listed. */
TS_API int64_t ts_py_offset(const char *member);

/* Fails the run. Each byte 1 in the sentence stands for the next of the numbers. */
TS_API void ts_py_fail(ts_py_call *call, const char *sentence, double a, double b, double c);

/* Gives the world its warning: about a "FILE:LINE", or about the line of the intent's claim. */
TS_API void ts_py_give_warning(ts_py_call *call, const char *place, const char *sentence);
void ts_py_warn_of_claim(const ts_py_call *call, const char *sentence);

/* These return NULL, and have failed the run, if there is no memory. `words` are an item's. */
TS_API ts_py_list *ts_py_new_list(ts_py_call *call);
TS_API ts_py_list *ts_py_grow_list(ts_py_call *call, ts_py_list *list, int64_t words);
ts_py_list *ts_py_list_of(ts_py_call *call, size_t length, size_t item_size);

#endif
