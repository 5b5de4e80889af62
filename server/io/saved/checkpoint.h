/* A world as bytes, and back. docs/checkpoints.md gives the format. Reading trusts nothing in it,
 * and opens no file that it names. */
#ifndef TS_IO_SAVED_CHECKPOINT_H
#define TS_IO_SAVED_CHECKPOINT_H

#include "io/catalogue.h"
#include "io/file.h"
#include "world/oversight.h"
#include "world/world.h"

enum {
    TS_CHECKPOINT_VERSION = 1,
    TS_MAX_ATTACHMENT = 64 << 20,
};

/* What a command keeps beside the world, such as the state of its logs. All zeros is none. */
typedef struct ts_attachment {
    const char *owner; /* the command's name */
    const void *data;
    size_t size;
} ts_attachment;

/* ---- Writing: on the thread that steps the world, between ticks ---- */

/* Replaces the file in one step. */
bool ts_checkpoint_save(const char *path, const ts_world *world, ts_attachment attachment,
                        ts_error *error);
bool ts_checkpoint_encode(const ts_world *world, ts_attachment attachment, ts_bytes *bytes,
                          ts_error *error);

/* ---- Reading: on any one thread ---- */

/* One whose checksums hold and whose scenario is sound. Its agents are still packed. */
typedef struct ts_checkpoint ts_checkpoint;

/* A file that is cut, damaged, too new or something else is TS_BAD_INPUT, and named as such.
 * Decoding borrows `data` until the checkpoint is destroyed. */
ts_checkpoint *ts_checkpoint_load(const char *path, const ts_catalogue *catalogue, ts_error *error);
ts_checkpoint *ts_checkpoint_decode(const void *data, size_t size, const ts_catalogue *catalogue,
                                    ts_error *error);
void ts_checkpoint_destroy(ts_checkpoint *checkpoint); /* NULL is allowed */

/* Its `ticks` and live parameters may be changed before restoring. */
ts_scenario *ts_checkpoint_scenario(ts_checkpoint *checkpoint);

uint64_t ts_checkpoint_tick(const ts_checkpoint *checkpoint);

/* The arity in use, even where the scenario leaves it automatic. */
int ts_checkpoint_arity(const ts_checkpoint *checkpoint);

/* A constant sentence if the plugin's rules are not those that it was saved with; or NULL. */
const char *ts_checkpoint_warning(const ts_checkpoint *checkpoint);

/* The attachment, with a NUL after it, if it is this owner's; otherwise all zeros. */
ts_attachment ts_checkpoint_attachment(const ts_checkpoint *checkpoint, const char *owner);

/* A new world that goes on exactly as the saved one would. More agents than the options allow are
 * refused before any is unpacked. */
ts_world *ts_checkpoint_restore(const ts_checkpoint *checkpoint, ts_world_options options,
                                ts_error *error);
ts_world *ts_checkpoint_restore_overseen(const ts_checkpoint *checkpoint, ts_world_options options,
                                         ts_oversight oversight, ts_error *error);

#endif
