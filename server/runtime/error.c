#include "runtime/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Whether a whole sequence with these first bytes is the one right form of a character. */
static bool is_character(unsigned char lead, unsigned char next)
{
    return lead < 0x80 || (lead >= 0xC2 && lead <= 0xF4 && (lead != 0xE0 || next >= 0xA0) &&
                           (lead != 0xED || next < 0xA0) && (lead != 0xF0 || next >= 0x90) &&
                           (lead != 0xF4 || next < 0x90));
}

/* A text cut by "%.64s" or at its buffer's end may stop inside a character, and a user's may not be
 * UTF-8 at all. JSON would refuse both. */
static void drop_broken_characters(char *text)
{
    char *kept = text;
    for (const char *at = text; *at;) {
        unsigned char lead = (unsigned char)*at;
        int needed = 1 + (lead >= 0xC0) + (lead >= 0xE0) + (lead >= 0xF0);
        int found = 1;
        while (found < needed && ((unsigned char)at[found] & 0xC0) == 0x80)
            found++;
        if (found == needed && is_character(lead, (unsigned char)at[1])) {
            memmove(kept, at, (size_t)found);
            kept += found;
        }
        at += found;
    }
    *kept = '\0';
}

__attribute__((format(printf, 4, 0))) static void
fill(ts_error *error, ts_status status, const char *key, const char *format, va_list arguments)
{
    /* Built aside, because an argument may be the error's own message. */
    ts_error filled = {.status = status};
    (void)snprintf(filled.key, sizeof filled.key, "%s", key);
    (void)vsnprintf(filled.message, sizeof filled.message, format, arguments);
    drop_broken_characters(filled.key);
    drop_broken_characters(filled.message);
    *error = filled;
}

bool ts_fail(ts_error *error, ts_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fill(error, status, "", format, arguments);
    va_end(arguments);
    return false;
}

bool ts_refuse(ts_error *error, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fill(error, TS_BAD_INPUT, key, format, arguments);
    va_end(arguments);
    return false;
}

bool ts_out_of_memory(ts_error *error)
{
    return ts_fail(error, TS_FAILED, "out of memory");
}

bool ts_error_prefix(ts_error *error, const char *format, ...)
{
    ts_error prefix;
    va_list arguments;
    va_start(arguments, format);
    fill(&prefix, error->status, error->key, format, arguments);
    va_end(arguments);
    ts_refuse(error, prefix.key, "%s: %s", prefix.message, error->message);
    error->status = prefix.status;
    return false;
}
