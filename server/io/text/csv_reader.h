/* The syntax of CSV: finding the cells of a row. It changes no text and allocates nothing. */
#ifndef TS_IO_TEXT_CSV_READER_H
#define TS_IO_TEXT_CSV_READER_H

#include <tileswarm/base.h>

enum {
    TS_MAX_CSV_COLUMNS = 4096,
};

/* A place in a text that ends in a NUL. */
typedef struct ts_csv_cursor {
    char *at;
    size_t line;
    char separator; /* a space stands for any run of spaces and tabs */
} ts_csv_cursor;

/* A cell without the quotes around it. Those within it are still doubled. */
typedef struct ts_csv_cell {
    char *start, *end;
    bool quoted;
} ts_csv_cell;

typedef struct ts_csv_row {
    ts_csv_cell cells[TS_MAX_CSV_COLUMNS];
    int count;
    size_t line; /* where it starts */
} ts_csv_row;

/* Reads a row, which has at least one cell, and moves past it. An error starts with "line N". */
bool ts_csv_read_row(ts_csv_cursor *in, ts_csv_row *row, ts_error *error);

/* Copies a cell's text, cut to fit, and ends it with a NUL. `text` may be the cell's own start. */
void ts_csv_copy_cell(ts_csv_cell cell, char *text, size_t size);

#endif
