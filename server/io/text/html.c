#include "io/text/html.h"

#include "io/text/json.h"
#include <stdlib.h>

/* With every '<' escaped, no text of a user's can end the element. */
bool ts_html_print_data(FILE *page, const char *id, const json_t *data)
{
    ts_bytes text = ts_json_printed(data, 0);
    if (!text.data)
        return false;
    fprintf(page, "<script type=\"application/json\" id=\"%s\">\n", id);
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] == '<')
            fputs("\\u003c", page);
        else
            putc(text.data[i], page);
    }
    fputs("</script>\n", page);
    free(text.data);
    return true;
}
