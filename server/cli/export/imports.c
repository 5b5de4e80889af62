#include "cli/export/imports.h"

#include <string.h>

enum {
    HEADER_SIZE = 8,
    IMPORT_SECTION = 2,
    EXPORT_SECTION = 7
};
enum {
    FUNCTION,
    TABLE,
    MEMORY
}; /* what an import is; the others have two numbers */

typedef struct cursor {
    const char *at, *end;
} cursor;

/* In LEB128. */
static size_t take_number(cursor *c)
{
    size_t number = 0;
    for (unsigned shift = 0, byte = 0x80; byte & 0x80 && shift < 32 && c->at < c->end; shift += 7) {
        byte = (unsigned char)*c->at++;
        number |= (size_t)(byte & 0x7F) << shift;
    }
    return number;
}

/* A section or a name, which follows its length. */
static cursor take_part(cursor *c)
{
    size_t size = take_number(c);
    cursor part = {c->at, size < (size_t)(c->end - c->at) ? c->at + size : c->end};
    c->at = part.end;
    return part;
}

static void skip_type(cursor *c, size_t kind)
{
    if (kind == TABLE)
        take_number(c);
    bool has_most = take_number(c) & 1 && (kind == TABLE || kind == MEMORY);
    for (int left = (kind != FUNCTION) + has_most; left > 0; left--)
        take_number(c);
}

static cursor section_of(ts_bytes module, size_t wanted)
{
    cursor c = {module.data + (module.size < HEADER_SIZE ? module.size : HEADER_SIZE),
                module.data + module.size};
    while (c.at < c.end) {
        size_t id = take_number(&c);
        cursor section = take_part(&c);
        if (id == wanted)
            return section;
    }
    return c;
}

/* A side module imports its own weak functions, so that others could replace them. */
static bool is_exported(ts_bytes module, cursor name)
{
    cursor c = section_of(module, EXPORT_SECTION);
    size_t length = (size_t)(name.end - name.at);
    for (size_t left = take_number(&c); left > 0 && c.at < c.end; left--) {
        cursor other = take_part(&c);
        if (other.at + length == other.end && memcmp(other.at, name.at, length) == 0)
            return true;
        take_number(&c);
        take_number(&c);
    }
    return false;
}

bool ts_list_imports(ts_bytes module, bool (*matters)(const char *name), char *list, size_t size)
{
    cursor c = section_of(module, IMPORT_SECTION);
    list[0] = '\0';
    for (size_t left = take_number(&c); left > 0 && c.at < c.end; left--) {
        take_part(&c);
        cursor part = take_part(&c);
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)(part.end - part.at), part.at);
        size_t kind = take_number(&c);
        skip_type(&c, kind);
        size_t used = strlen(list);
        if (kind == FUNCTION && matters(name) && !is_exported(module, part) &&
            used + strlen(name) + sizeof ", " <= size)
            stpcpy(stpcpy(list + used, used ? ", " : ""), name);
    }
    return list[0];
}
