/* Reading and writing files. Every error names the file and gives the system's reason. */
#ifndef TS_IO_FILE_H
#define TS_IO_FILE_H

#include <stdio.h>
#include <tileswarm/base.h>

/* A block from malloc, which its receiver frees. */
typedef struct ts_bytes {
    char *data;
    size_t size;
} ts_bytes;

/* A stream that writes into `bytes`, which must stay where it is; NULL if there is no memory. */
FILE *ts_bytes_open(ts_bytes *bytes);

/* Closes it, and adds a NUL that `size` does not count. False if the stream is NULL or memory ran
 * out on the way, and `bytes` is then empty. */
bool ts_bytes_close(FILE *stream, ts_bytes *bytes);

/* Reads a whole file or pipe of at most `limit` bytes, and adds a NUL that `size` does not count.
 * A file that is missing, unreadable or too large is TS_BAD_INPUT. */
bool ts_file_read(const char *path, size_t limit, ts_bytes *bytes, ts_error *error);

/* Maps an ordinary file of at least `least` bytes, read-only. False for any other, or on failure.
 */
bool ts_file_map(const char *path, size_t least, ts_bytes *bytes);
void ts_file_unmap(ts_bytes bytes);

/* Whether the bytes start with this signature. */
bool ts_has_magic(const void *bytes, size_t size, const char *magic);

/* Replaces a file in one step, as ts_output_replace does. */
bool ts_file_write(const char *path, const void *data, size_t size, ts_error *error);

/* Creates a folder and its parents, unless it exists. */
bool ts_folder_create(const char *path, ts_error *error);

/* Whether writing to one path would overwrite the other, by any link. Neither need exist. */
bool ts_same_file(const char *a, const char *b);

/*
 * A file being written, by one thread at a time. Write to its stream with stdio and ignore the
 * results: the first failure sticks, and check, sync and close all report it.
 *
 * A symbolic link is followed and stays a link. A pipe, a device or a descriptor's name such as
 * /dev/stdout is simply written to. A path that cannot be opened is TS_BAD_INPUT, unless the disk
 * is at fault; that, and any failed write, is TS_FAILED.
 */
typedef struct ts_output ts_output;

/* Writes aside. Only a successful close replaces `path`, whole and with its old permissions. */
ts_output *ts_output_replace(const char *path, ts_error *error);

/* Whether that would succeed. Changes no file. */
bool ts_output_try(const char *path, ts_error *error);

/* Writes in place, for logs that are read while they grow. Whatever the file holds past its first
 * `keep` bytes is dropped. */
ts_output *ts_output_extend(const char *path, uint64_t keep, ts_error *error);

FILE *ts_output_stream(ts_output *output);

/* Whether all writes so far succeeded. Cheap enough for every row. */
bool ts_output_check(const ts_output *output, ts_error *error);

/* Hands the buffer to the system; sync also waits for the disk. */
bool ts_output_flush(ts_output *output, ts_error *error);
bool ts_output_sync(ts_output *output, ts_error *error);

/* The file's length as of the last flush. */
uint64_t ts_output_size(const ts_output *output);

/* Syncs, puts the file in its place and frees `output`, even on failure. */
bool ts_output_close(ts_output *output, ts_error *error);

/* Frees `output` and leaves a file that it was to replace untouched. NULL is allowed. */
void ts_output_discard(ts_output *output);

#endif
