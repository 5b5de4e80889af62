/* Sentences about input that was accepted, but may not mean what its author thinks. */
#ifndef TS_RUNTIME_WARNINGS_H
#define TS_RUNTIME_WARNINGS_H

enum {
    TS_MAX_WARNINGS = 16
};

/* All zeros is empty. */
typedef struct ts_warnings {
    int count;
    char text[TS_MAX_WARNINGS][400];
} ts_warnings;

/* Adds a sentence, unless the list is full. */
void ts_warn(ts_warnings *warnings, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
