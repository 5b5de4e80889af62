/*
 * Notes: all that a rule asks of other agents, links and groups, on its way to whoever owns them.
 *
 * Each tile has a desk, and so has each shard: a share of the pages of the roster and of the links.
 * Only its owner writes on a desk. When a tray is carried, every desk sorts that tray's notes into
 * a batch for each desk that they are meant for, and pushes it on that desk's queue.
 */
#ifndef TS_WORLD_SOCIAL_NOTES_H
#define TS_WORLD_SOCIAL_NOTES_H

#include "world/social/pile.h"

#include <tileswarm/social.h>

/* In the order in which they are emptied. */
typedef enum ts_tray {
    TS_CHILD_TRAY,
    TS_BID_TRAY,
    TS_CLAIM_TRAY,
    TS_MAIL_TRAY,
    TS_AMENDMENT_TRAY,
    TS_TRAY_COUNT
} ts_tray;

typedef enum ts_note_form {
    /* Mail. The first forms are those of ts_change, and their `type` is a column. */
    TS_MESSAGE_NOTE = TS_DIVIDE + 1,

    TS_CHILD_NOTE, /* its values are a store of one agent, and its `type` is the tile to go to */

    /* Exclusive claims, before they are paired and after. `returned` ones are for the maker. */
    TS_BID_NOTE,
    TS_OFFER_NOTE,
    TS_REFUSAL_NOTE,
    TS_CLAIM_NOTE,

    /* Amendments, to the row `recipient` of the table `type`. `returned` ones are for a link's
     * second end. */
    TS_LINK_NOTE,
    TS_UNLINK_NOTE,
    TS_JOIN_NOTE,
    TS_DEATH_NOTE,
} ts_note_form;

typedef struct ts_note {
    uint32_t sender, serial; /* notes are read in the order of these */
    uint32_t to;             /* the target; or a link's other end, or a group */
    uint32_t recipient;      /* who is to get it */
    uint32_t index;          /* the recipient's on its tile, once it has been found */
    int32_t type;
    uint16_t values; /* how many follow */
    uint8_t form;
    uint8_t kind; /* the sender's */
    bool returned;
    double value[];
} ts_note;

static inline size_t ts_note_size(const ts_note *note)
{
    return sizeof *note + note->values * sizeof(double);
}

/* Notes that are on their way, and the batches that point to them. */
typedef struct ts_sack {
    ts_pile notes, batches;
} ts_sack;

typedef struct ts_desk {
    alignas(TS_CACHE_LINE) ts_queue inbox;
    alignas(TS_CACHE_LINE) ts_pile trays[TS_TRAY_COUNT];
    uint32_t asked[TS_TRAY_COUNT]; /* by rules, in this stage */
    ts_sack sent;
    bool is_one_run;     /* a tile's: see roster.c */
    ts_pile bids, marks; /* a tile's: see pairing.c */
    ts_pile guests;      /* a tile's: see roster.h */
    ts_pile edits[2];    /* a shard's, to links by their source and by their target */
    ts_pile joins;       /* a shard's, by agent */
} ts_desk;

/* Where a note goes next: to a desk by its number, or to another rank. */
typedef struct ts_address {
    enum {
        TS_TO_NOWHERE,
        TS_TO_DESK,
        TS_TO_RANK
    } way;
    uint32_t number;
} ts_address;

/* From any worker. It may change the note, as when it turns it back. */
typedef ts_address ts_addresser(ts_world *world, ts_workspace *space, ts_note *note);

/* Those that return bool return false if they gave up. */

/* Puts a note and its values on a desk. */
bool ts_add_note(ts_workspace *space, ts_desk *desk, ts_tray tray, const ts_note *note,
                 const double *values);

/* Gives a rule's next note its serial number, and counts it against the limit. */
bool ts_number_note(const ts_world *world, ts_workspace *space, ts_desk *desk, ts_tray tray,
                    ts_note *note);

/* Empties a desk's queue. The notes last until the next tray is carried, and the list until the
 * worker next takes or carries any. */
ts_sorted ts_take_notes(const ts_world *world, ts_workspace *space, ts_desk *desk);

/* The rest are for the environment of every rank at once. */

/* Finds the first tray in which any desk has notes, or TS_TRAY_COUNT. */
bool ts_find_waiting(ts_world *world, ts_tray *tray);

bool ts_carry(ts_world *world, ts_tray tray, ts_addresser *address);

/* At the end of a stage: the limits start afresh. */
void ts_forget_asking(ts_world *world);

/* Drops all notes, and the memory that held them. */
void ts_free_notes(ts_world *world);

#endif
