#include "protocol/stray_id.h"

#include <ctype.h>
#include <jansson.h>
#include <string.h>

enum {
    LONGEST = 400, /* bytes: 64 of them escaped, or a number past the range of doubles */
};

static const char *skip_any(const char *at, const char *end, const char *characters)
{
    while (at < end && *at && strchr(characters, *at))
        at++;
    return at;
}

static const char *skip_string(const char *at, const char *end)
{
    for (at++; at < end && *at != '"'; at++)
        at += *at == '\\' && at + 1 < end;
    return at < end ? at + 1 : end;
}

/* Whether it is one number or string, once what jansson alone objects to is set aside. */
static bool is_scalar(const char *text, size_t size)
{
    char tame[LONGEST];
    memcpy(tame, text, size);
    for (size_t i = 0; i + 5 < size; i++) {
        if (tame[i] != '\\' || tame[++i] != 'u')
            continue;
        for (size_t digit = 1; digit <= 4; digit++)
            if (isxdigit((unsigned char)tame[i + digit]))
                tame[i + digit] = '1';
    }
    json_error_t fault;
    json_t *json = json_loadb(tame, size, JSON_DECODE_ANY, &fault);
    bool sound = json || (json_error_code(&fault) == json_error_numeric_overflow &&
                          (size_t)fault.position == size);
    json_decref(json);
    return sound;
}

static ts_bytes value_at(const char *at, const char *end)
{
    at = skip_any(at, end, " \t\r\n");
    const char *past =
        at < end && *at == '"' ? skip_string(at, end) : skip_any(at, end, "+-.0123456789eE");
    size_t size = (size_t)(past - at);
    return size > 0 && size <= LONGEST && is_scalar(at, size) ? (ts_bytes){(char *)at, size}
                                                              : (ts_bytes){0};
}

ts_bytes ts_stray_id(const char *text, size_t size)
{
    static const char key[] = "\"id\"";
    const char *end = text + size;
    long depth = 0;
    for (const char *at = text; at < end;) {
        if (*at != '"') {
            depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
            at++;
            continue;
        }
        const char *past = skip_string(at, end);
        const char *colon = skip_any(past, end, " \t\r\n");
        if (depth == 1 && (size_t)(past - at) == strlen(key) && memcmp(at, key, strlen(key)) == 0 &&
            colon < end && *colon == ':')
            return value_at(colon + 1, end);
        at = past;
    }
    return (ts_bytes){0};
}
