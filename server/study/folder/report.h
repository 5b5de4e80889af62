/* report.html: one file with its script, its style and its data. web/report/ draws it. */
#ifndef TS_STUDY_FOLDER_REPORT_H
#define TS_STUDY_FOLDER_REPORT_H

#include "study/sweep/plan.h"

#define TS_REPORT_FILE "report.html"

/* `results` is what web/report/data.ts describes; NULL is reported as a lack of memory. */
bool ts_report_write(const char *folder, json_t *manifest, json_t *results, ts_error *error);

/* The same to a stream, on which failed writes show. False when memory runs out. */
bool ts_report_print(FILE *page, const json_t *manifest, const json_t *results);

/* Reads a finished sweep's tables from its folder, and adds percentiles.csv and the report. Of a
 * large grid that takes evenly spaced values, so that a browser can open the file. `manifest` is
 * the folder's own. */
bool ts_report_sweep(const char *folder, const ts_sweep_plan *plan, json_t *manifest,
                     uint64_t failed, ts_error *error);

#endif
