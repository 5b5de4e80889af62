#include "io/file.h"

#include "io/paths.h"
#include "platform/files.h"
#include "runtime/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIRST_READ = 1 << 16, /* from a pipe, which does not tell its size */
};

FILE *ts_bytes_open(ts_bytes *bytes)
{
    *bytes = (ts_bytes){0};
    return open_memstream(&bytes->data, &bytes->size);
}

bool ts_bytes_close(FILE *stream, ts_bytes *bytes)
{
    bool written = stream && !ferror(stream);
    /* When its last realloc fails, glibc's fclose leaves NULL and reports nothing. */
    if (stream && fclose(stream) == 0 && written && bytes->data)
        return true;
    free(bytes->data);
    *bytes = (ts_bytes){0};
    return false;
}

static ssize_t read_some(int fd, char *data, size_t size)
{
    for (;;) {
        ssize_t count = read(fd, data, size);
        if (count >= 0 || (errno != EINTR && errno != EAGAIN))
            return count;
        poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, -1);
    }
}

/* Returns 0 or an errno, which is EFBIG past the limit. */
static int read_all(int fd, size_t limit, ts_bytes *bytes)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return errno;
    if (S_ISREG(status.st_mode) && (uint64_t)status.st_size > limit)
        return EFBIG;

    size_t capacity = 0;
    for (;;) {
        if (bytes->size == capacity) {
            capacity = capacity ? 2 * capacity : (size_t)status.st_size + FIRST_READ;
            capacity = capacity > limit ? limit + 1 : capacity;
            char *grown = realloc(bytes->data, capacity);
            if (!grown)
                return ENOMEM;
            bytes->data = grown;
        }
        ssize_t count = read_some(fd, bytes->data + bytes->size, capacity - bytes->size);
        if (count < 0)
            return errno;
        if (count == 0) {
            bytes->data[bytes->size] = '\0';
            return 0;
        }
        bytes->size += (size_t)count;
        if (bytes->size > limit)
            return EFBIG;
    }
}

bool ts_file_read(const char *path, size_t limit, ts_bytes *bytes, ts_error *error)
{
    *bytes = (ts_bytes){0};
    int named = ts_path_descriptor(path);
    int fd = named >= 0 ? named : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    int reason = fd < 0 ? errno : read_all(fd, limit, bytes);
    if (fd >= 0 && named < 0)
        close(fd);
    if (reason == 0)
        return true;

    free(bytes->data);
    *bytes = (ts_bytes){0};
    if (reason == EFBIG)
        return ts_fail(error, TS_BAD_INPUT, "%s: the file is larger than the limit of %zu bytes",
                       path, limit);
    return ts_fail(error, reason == ENOMEM || reason == EIO ? TS_FAILED : TS_BAD_INPUT,
                   "cannot read %s: %s", path, strerror(reason));
}

bool ts_file_map(const char *path, size_t least, ts_bytes *bytes)
{
    struct stat status;
    /* Opening a pipe twice would lose its writer. */
    int fd = ts_path_descriptor(path) < 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode)
                 ? open(path, O_RDONLY | O_CLOEXEC)
                 : -1;
    if (fd < 0)
        return false;
    void *data = fstat(fd, &status) == 0 && (size_t)status.st_size >= least
                     ? ts_mapping_open(fd, (size_t)status.st_size)
                     : NULL;
    close(fd);
    if (data != NULL)
        *bytes = (ts_bytes){data, (size_t)status.st_size};
    return data != NULL;
}

void ts_file_unmap(ts_bytes bytes)
{
    ts_mapping_close(bytes.data, bytes.size);
}

bool ts_has_magic(const void *bytes, size_t size, const char *magic)
{
    return size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

bool ts_file_write(const char *path, const void *data, size_t size, ts_error *error)
{
    ts_output *output = ts_output_replace(path, error);
    if (!output)
        return false;
    if (size > 0)
        (void)fwrite(data, 1, size, ts_output_stream(output));
    return ts_output_close(output, error);
}

static int make_folder(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0)
        return S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
    return mkdir(path, 0777) == 0 || errno == EEXIST ? 0 : errno;
}

bool ts_folder_create(const char *path, ts_error *error)
{
    char *part = strdup(path);
    if (!part)
        return ts_out_of_memory(error);
    int reason = 0;
    for (char *end = part; reason == 0 && *end; end++) {
        if (*end == '/' && end > part) {
            *end = '\0';
            reason = make_folder(part);
            *end = '/';
        }
    }
    free(part);
    if (reason == 0)
        reason = make_folder(path);
    return reason == 0 ||
           ts_fail(error, reason == ENOSPC || reason == EDQUOT ? TS_FAILED : TS_BAD_INPUT,
                   "cannot create the folder %s: %s", path, strerror(reason));
}

static bool same_node(const char *a, const char *b, mode_t type)
{
    struct stat first;
    struct stat second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           (first.st_mode & S_IFMT) == type && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool same_name_in_same_folder(const char *a, const char *b)
{
    char *first = ts_path_folder(a);
    char *second = ts_path_folder(b);
    bool same = strcmp(ts_path_name(a), ts_path_name(b)) == 0 && same_node(first, second, S_IFDIR);
    free(first);
    free(second);
    return same;
}

bool ts_same_file(const char *a, const char *b)
{
    /* Devices such as /dev/null lose nothing by being shared. */
    if (access(a, F_OK) == 0)
        return same_node(a, b, S_IFREG);
    char *first = ts_path_target(a);
    char *second = ts_path_target(b);
    bool same = first && second && same_name_in_same_folder(first, second);
    free(first);
    free(second);
    return same;
}
