/* Data inside an HTML file. */
#ifndef TS_IO_TEXT_HTML_H
#define TS_IO_TEXT_HTML_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* Prints an element of that id, for the page's script to read. False if `data` is NULL or memory
 * ran out. Failed writes show on the stream. */
bool ts_html_print_data(FILE *page, const char *id, const json_t *data);

#endif
