#include "platform/library.h"

#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

void *ts_library_open(const char *path, ts_binding binding)
{
    return dlopen(path, (binding == TS_BIND_LAZILY ? RTLD_LAZY : RTLD_NOW) |
                            (binding == TS_BIND_SHARED ? RTLD_GLOBAL : RTLD_LOCAL));
}

const char *ts_library_failure(void)
{
    return dlerror();
}

void ts_library_close(void *library)
{
    dlclose(library);
}

void *ts_library_symbol(void *library, const char *name)
{
    return dlsym(library, name);
}

/* False past the last. One that does not lie within the file has the type PT_NULL. */
static bool read_segment(const char *file, size_t size, size_t index, ElfW(Phdr) * segment)
{
    ElfW(Ehdr) header;
    if (size < sizeof header)
        return false;
    memcpy(&header, file, sizeof header);
    if (index >= header.e_phnum || header.e_phoff > size ||
        (index + 1) * sizeof *segment > size - header.e_phoff)
        return false;
    memcpy(segment, file + header.e_phoff + index * sizeof *segment, sizeof *segment);
    if (segment->p_offset > size || segment->p_filesz > size - segment->p_offset)
        segment->p_type = PT_NULL;
    return true;
}

uint64_t ts_library_digest(char *file, size_t size)
{
    ElfW(Phdr) segment;
    for (size_t i = 0; read_segment(file, size, i, &segment); i++)
        if (segment.p_type == PT_NOTE)
            memset(file + segment.p_offset, 0, segment.p_filesz);

    uint64_t digest = 0;
    for (size_t i = 0; read_segment(file, size, i, &segment); i++) {
        /* The file's header is loaded too, and says where the symbols lie. */
        size_t skipped = segment.p_offset == 0 ? sizeof(ElfW(Ehdr)) : 0;
        if (segment.p_type == PT_LOAD && segment.p_filesz > skipped)
            digest = XXH64(file + segment.p_offset + skipped, segment.p_filesz - skipped, digest);
    }
    return digest;
}

void ts_own_file(char path[static PATH_MAX])
{
    static const char program[] = "/proc/self/exe"; /* its address also shows where this code is */
    Dl_info info;
    struct link_map *object = NULL;
    bool in_library =
        dladdr1(program, &info, (void **)&object, RTLD_DL_LINKMAP) && object->l_name[0];
    if (!realpath(in_library ? object->l_name : program, path))
        path[0] = '\0';
}

bool ts_find_module(const char *name, char path[static PATH_MAX])
{
    static const char *const places[] = {"/", "/../lib/tileswarm/"};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        ts_own_file(path);
        char *end = strrchr(path, '/');
        size_t room = end ? PATH_MAX - (size_t)(end - path) : 0;
        if (end && (size_t)snprintf(end, room, "%s%s", places[i], name) < room &&
            access(path, F_OK) == 0)
            return true;
    }
    return false;
}
