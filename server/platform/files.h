/* What POSIX does not offer for files. */
#ifndef TS_PLATFORM_FILES_H
#define TS_PLATFORM_FILES_H

#include <stdbool.h>
#include <stddef.h>

/* Locks an open file or folder until it is closed, or the process ends in any way. False only if
 * someone else holds the lock: some file systems, as on clusters, have none. */
bool ts_descriptor_lock(int fd);

/* Opens a file to write that has no name, so that nothing is left of it if the process is killed.
 * -1 where the file system cannot. */
int ts_nameless_file_open(const char *folder);

/* Gives it a name in that folder, which must be free. 0, or -1 with errno set. */
int ts_nameless_file_link(int fd, const char *path);

/* The descriptor that this very name, such as /dev/stdout or /dev/fd/3, stands for; or -1. */
int ts_descriptor_named(const char *path);

/* A file's bytes as read-only memory, which outlasts the descriptor. NULL on failure. */
void *ts_mapping_open(int fd, size_t size);
void ts_mapping_close(void *mapping, size_t size);

/* For part of a mapping: lets go of the memory that holds it. It is read
 * again if it is needed. */
void ts_mapping_forget(const void *first, size_t size);

/* The width of the terminal that a descriptor leads to; 0 if that is not known. */
int ts_terminal_columns(int fd);

#endif
