#include "platform/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define OWN_DESCRIPTORS "/proc/self/fd/"

bool ts_descriptor_lock(int fd)
{
    return flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

int ts_nameless_file_open(const char *folder)
{
    bool can_be_linked = access(OWN_DESCRIPTORS, X_OK) == 0;
    return can_be_linked ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;
}

int ts_nameless_file_link(int fd, const char *path)
{
    char nameless[32];
    snprintf(nameless, sizeof nameless, OWN_DESCRIPTORS "%d", fd);
    return linkat(AT_FDCWD, nameless, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

int ts_descriptor_named(const char *path)
{
    static const char *const streams[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr", NULL};
    for (int i = 0; streams[i]; i++)
        if (strcmp(path, streams[i]) == 0)
            return i;

    static const char *const folders[] = {"/dev/fd/", OWN_DESCRIPTORS, NULL};
    for (int i = 0; folders[i]; i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) != 0)
            continue;
        const char *name = path + strlen(folders[i]);
        size_t digits = strspn(name, "0123456789");
        if (digits > 0 && digits <= 6 && name[digits] == '\0')
            return (int)strtol(name, NULL, 10);
    }
    return -1;
}

int ts_terminal_columns(int fd)
{
    struct winsize window = {0};
    ioctl(fd, TIOCGWINSZ, &window);
    return window.ws_col;
}

void *ts_mapping_open(int fd, size_t size)
{
    void *mapping = mmap(NULL, size, PROT_READ, MAP_PRIVATE, fd, 0);
    return mapping == MAP_FAILED ? NULL : mapping;
}

void ts_mapping_close(void *mapping, size_t size)
{
    munmap(mapping, size);
}

void ts_mapping_forget(const void *first, size_t size)
{
    size_t before = (uintptr_t)first % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)first - before, before + size, MADV_DONTNEED);
}
