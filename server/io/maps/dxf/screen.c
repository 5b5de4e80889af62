#include "io/maps/dxf/screen.h"

#include "runtime/number.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_VALUE = 255,
    VERTEX_X = 10,
    VERTEX_COUNT = 90,
};

typedef enum treatment {
    DROP,
    KEEP,
    COUNT_VERTICES,
    ONLY_LAYER,
} treatment;

static const struct {
    const char *name;
    treatment treatment;
} records[] = {
    {"$INSUNITS", KEEP},
    {"LAYER", KEEP},
    {"BLOCK", KEEP},
    {"ENDBLK", KEEP},
    {"INSERT", KEEP},
    {"LINE", KEEP},
    {"POLYLINE", KEEP},
    {"VERTEX", KEEP},
    {"ARC", KEEP},
    {"CIRCLE", KEEP},
    {"ELLIPSE", KEEP},
    {"SOLID", KEEP},
    {"TRACE", KEEP},
    {"SPLINE", ONLY_LAYER},
    {"HATCH", ONLY_LAYER},
    {"MLINE", ONLY_LAYER},
    {"3DFACE", ONLY_LAYER},
    {"3DSOLID", ONLY_LAYER},
    {"REGION", ONLY_LAYER},
    {"MESH", ONLY_LAYER},
    {"ACAD_PROXY_ENTITY", ONLY_LAYER},
    {"LWPOLYLINE", COUNT_VERTICES},
};

/* A group: a line with a code, and one with a value. */
typedef struct group {
    int code;
    char value[LONGEST_VALUE + 1];
    size_t line;
} group;

typedef struct screening {
    ts_list *kept;
    treatment treatment; /* of the record at hand */
    double declared, vertices;
    bool ended;
} screening;

static void copy_trimmed(ts_line line, char word[static LONGEST_VALUE + 1])
{
    line = ts_line_trim_end(line);
    size_t blank = strspn(line.start, " \t");
    size_t length = line.length > blank ? line.length - blank : 0;
    snprintf(word, LONGEST_VALUE + 1, "%.*s", (int)length, line.start + blank);
}

/* Leaves the code at -1 past the last. */
static bool next_group(const ts_text *text, ts_line *line, group *next, ts_error *error)
{
    double code = 0;
    next->code = -1;
    do {
        if (!ts_text_next_line(text, line))
            return true;
        copy_trimmed(*line, next->value);
    } while (!*next->value);
    if (!ts_number_parse(next->value, &code) || code < 0 || code > 1071 || code != floor(code))
        return ts_fail(error, TS_BAD_INPUT, "line %zu of the DXF drawing should be a group code",
                       line->number);
    if (ts_text_next_line(text, line)) {
        *next = (group){(int)code, .line = line->number};
        copy_trimmed(*line, next->value);
    }
    return true;
}

static bool put(ts_list *kept, int code, const char *value, ts_error *error)
{
    char lines[LONGEST_VALUE + 16];
    int length = snprintf(lines, sizeof lines, "%d\n%s\n", code, value);
    return ts_list_append(kept, lines, (size_t)length, error);
}

static bool refuse_count(const group *at, ts_error *error)
{
    return ts_fail(error, TS_BAD_INPUT,
                   "the polyline at line %zu of the DXF drawing miscounts its vertices", at->line);
}

static bool begin_record(screening *s, const group *first, ts_error *error)
{
    if (s->treatment == COUNT_VERTICES && (s->vertices != s->declared || s->vertices == 0))
        return refuse_count(first, error);
    *s = (screening){s->kept, .ended = strcasecmp(first->value, "EOF") == 0};
    for (int i = 0; i < TS_COUNT(records); i++) {
        if (strcasecmp(first->value, records[i].name) == 0) {
            s->treatment = records[i].treatment;
            return put(s->kept, first->code, s->treatment == ONLY_LAYER ? "POINT" : records[i].name,
                       error);
        }
    }
    return true;
}

/* The count must come once, before any vertex, and be the number that follow. */
static bool count_vertices(screening *s, const group *next, double number, ts_error *error)
{
    if (next->code == VERTEX_COUNT) {
        bool first = s->declared == 0;
        s->declared = number;
        return (first && number >= 1 && number <= TS_MAX_VERTICES) || refuse_count(next, error);
    }
    s->vertices += next->code == VERTEX_X;
    bool of_vertex = next->code == VERTEX_X || next->code == 20 || next->code == 42;
    return !of_vertex || (s->vertices >= 1 && s->vertices <= s->declared) ||
           refuse_count(next, error);
}

static bool add_group(screening *s, group *next, ts_error *error)
{
    int code = next->code;
    if (s->treatment == DROP || (s->treatment == ONLY_LAYER && code != 8 && code != 67))
        return true;
    if (code == 2 || code == 8)
        return put(s->kept, code, next->value, error);
    /* Heights are not needed, and the last of the others tells which way a shape faces. */
    if (code < 10 || (code >= 30 && code < 40) || (code > VERTEX_COUNT && code != 230))
        return true;
    char *comma = strchr(next->value, ',');
    if (comma)
        *comma = '.';
    double number = 0;
    if (!ts_number_parse(next->value, &number) || fabs(number) > 1e12)
        return ts_fail(error, TS_BAD_INPUT, "line %zu of the DXF drawing should be a number",
                       next->line);
    return (s->treatment != COUNT_VERTICES || count_vertices(s, next, number, error)) &&
           put(s->kept, code,
               code >= 60 && code != 230 ? ts_number_format(trunc(number)).text : next->value,
               error);
}

bool ts_dxf_screen(const ts_text *text, ts_list *kept, ts_error *error)
{
    screening s = {.kept = kept};
    ts_line line = {0};
    group next;
    while (!s.ended) {
        if (!next_group(text, &line, &next, error))
            return false;
        if (next.code < 0)
            return ts_fail(error, TS_BAD_INPUT, "the DXF drawing is cut short: it has no EOF");
        bool begins = next.code == 0 || next.code == 9;
        if (!(begins ? begin_record(&s, &next, error) : add_group(&s, &next, error)))
            return false;
    }
    return put(kept, 0, "EOF", error);
}
