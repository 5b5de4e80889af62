#include "study/folder/report.h"

#include "io/assets.h"
#include "io/file.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "study/folder/manifest.h"
#include <stdlib.h>

/* The policy lets the page load nothing, so it cannot but work offline. */
static const char head[] =
    "<!doctype html>\n"
    "<html lang=\"en\">\n"
    "<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'\">\n"
    "<title>Tileswarm study</title>\n";

/* With every '<' escaped, no text of a user's can end the element. */
static bool write_data(FILE *page, const char *id, const json_t *data)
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

static void write_asset(FILE *page, const char *element, const char *name)
{
    const ts_asset *asset = ts_asset_find(ts_report_assets, name);
    fprintf(page, "<%s>\n%s</%s>\n", element, asset ? asset->data : "", element);
}

bool ts_report_print(FILE *page, const json_t *manifest, const json_t *results)
{
    fputs(head, page);
    write_asset(page, "style", "main.css");
    fputs("<main><noscript>The charts need JavaScript.</noscript></main>\n", page);
    if (!write_data(page, "manifest", manifest) || !write_data(page, "results", results))
        return false;
    write_asset(page, "script", "main.js");
    fputs("</html>\n", page);
    return true;
}

bool ts_report_write(const char *folder, json_t *manifest, json_t *results, ts_error *error)
{
    ts_output *output = ts_output_replace(ts_path_in(folder, TS_REPORT_FILE).text, error);
    if (!output)
        return false;
    if (ts_report_print(ts_output_stream(output), manifest, results))
        return ts_output_close(output, error);
    ts_output_discard(output);
    return ts_out_of_memory(error);
}
