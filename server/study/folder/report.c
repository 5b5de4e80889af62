#include "study/folder/report.h"

#include "io/assets.h"
#include "io/file.h"
#include "io/text/html.h"
#include "runtime/error.h"
#include "study/folder/manifest.h"

/* The policy lets the page load nothing, so it cannot but work offline. */
static const char head[] =
    "<!doctype html>\n"
    "<html lang=\"en\">\n"
    "<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'\">\n"
    "<title>Tileswarm study</title>\n";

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
    if (!ts_html_print_data(page, "manifest", manifest) ||
        !ts_html_print_data(page, "results", results))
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
