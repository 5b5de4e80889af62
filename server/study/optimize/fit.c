#include "study/optimize/fit.h"

#include "io/text/json.h"
#include "runtime/error.h"
#include "scenario/names.h"
#include "study/optimize/series.h"
#include "world/plan/plan.h"
#include <stdlib.h>

static double measured_at(const struct ts_fitted *fitted, size_t row)
{
    const json_t *value = json_array_get(fitted->values, row);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

/* ---- Opening ---- */

static bool find_tick_seconds(const ts_scenario *scenario, double *seconds, ts_error *error)
{
    ts_plan plan;
    if (!ts_plan_make(&plan, scenario, (ts_world_options){.threads = 1}, (ts_settled){0}, error))
        return false;
    *seconds = plan.layout.tick_seconds;
    ts_plan_free(&plan);
    return true;
}

/* The deviation of what was measured; or for a constant its size. */
static double scale_of(const ts_fit *fit, const struct ts_fitted *fitted)
{
    ts_moments all = {0};
    for (size_t row = 0; row < fit->rows; row++)
        ts_moments_add(&all, measured_at(fitted, row));
    if (all.squares > 0)
        return sqrt(all.squares / all.count);
    return all.mean != 0 ? fabs(all.mean) : 1;
}

static void list_fitted(ts_fit *fit, const ts_model *model)
{
    json_t *measured = json_object_get(fit->series, "measured");
    fit->rows = json_array_size(json_object_get(fit->series, "ticks"));
    fit->metric_count = model->metric_count;
    const char *name = NULL;
    const json_t *values = NULL;
    json_object_foreach (measured, name, values) {
        struct ts_fitted *fitted = &fit->fitted[fit->count++];
        *fitted = (struct ts_fitted){
            name, values, ts_names_find(TS_NAMES(model->metrics, model->metric_count), name), 1};
        if (json_object_size(measured) > 1)
            fitted->scale = scale_of(fit, fitted);
    }
}

bool ts_fit_open(ts_fit *fit, const ts_optimize_request *request, const ts_study_options *options,
                 ts_error *error)
{
    const ts_scenario *scenario = request->scenario;
    ts_series_terms terms = {ts_scenario_model(scenario), ts_scenario_settings(scenario)->ticks, 0};
    ts_bytes file = {0};
    if (!find_tick_seconds(scenario, &terms.tick_seconds, error) ||
        (!request->fit && !ts_file_read(request->fit_name, TS_MAX_SERIES_BYTES, &file, error)))
        return false;
    ts_warnings warnings = {0};
    bool by_time = false;
    fit->series = ts_series_read(request->fit ? request->fit : file.data,
                                 request->fit ? request->fit_size : file.size, terms, &by_time,
                                 &warnings, error);
    free(file.data);
    if (!fit->series)
        return ts_error_prefix(error, "%s", request->fit_name);
    for (int i = 0; i < warnings.count; i++)
        ts_study_note(options, "warning: %s: %s", request->fit_name, warnings.text[i]);
    fit->tick_seconds = by_time ? terms.tick_seconds : 0;
    list_fitted(fit, terms.model);
    return true;
}

void ts_fit_close(ts_fit *fit)
{
    json_decref(fit->series);
}

bool ts_fit_check(const ts_fit *fit, const ts_scenario *scenario, ts_error *error)
{
    double seconds = 0;
    return fit->tick_seconds == 0 ||
           (find_tick_seconds(scenario, &seconds, error) &&
            (seconds == fit->tick_seconds ||
             ts_fail(error, TS_BAD_INPUT,
                     "a tuned parameter changes the length of a tick, so the series' times "
                     "cannot be matched to ticks")));
}

/* ---- Runs ---- */

static double simulated_at(const ts_fit *fit, const ts_result *result, int which, size_t row)
{
    if (result->error.status != TS_OK)
        return NAN;
    return result
        ->metrics[(row + 1) * (size_t)fit->metric_count + (size_t)fit->fitted[which].metric];
}

double ts_fit_error(const ts_fit *fit, const ts_result *result)
{
    double squares = 0;
    double points = 0;
    for (int i = 0; i < fit->count; i++) {
        for (size_t row = 0; row < fit->rows; row++) {
            double measured = measured_at(&fit->fitted[i], row);
            if (isnan(measured))
                continue;
            double miss = (simulated_at(fit, result, i, row) - measured) / fit->fitted[i].scale;
            squares += miss * miss;
            points++;
        }
    }
    return sqrt(squares / points);
}

void ts_fit_add_run(const ts_fit *fit, const ts_result *result, ts_moments *curve)
{
    for (int i = 0; i < fit->count; i++)
        for (size_t row = 0; row < fit->rows; row++)
            ts_moments_add(curve++, simulated_at(fit, result, i, row));
}

/* ---- Results ---- */

json_t *ts_fit_curve_json(const ts_fit *fit, const ts_moments *curve)
{
    json_t *all = json_object();
    for (int i = 0; i < fit->count; i++) {
        json_t *points = json_array();
        for (size_t row = 0; row < fit->rows; row++) {
            ts_estimate at = ts_moments_estimate(curve++);
            ts_json_push(&points,
                         json_pack("[oo]", ts_json_number(at.mean), ts_json_number(at.deviation)));
        }
        ts_json_put(&all, fit->fitted[i].name, points);
    }
    return all;
}

bool ts_fit_save(const ts_fit *fit, const ts_moments *curve, const char *path, ts_error *error)
{
    static const char *const suffixes[] = {"", "_n", "_mean", "_sd", "_low", "_high"};
    ts_output *output = ts_output_replace(path, error);
    if (!output)
        return false;
    ts_csv csv = {.stream = ts_output_stream(output)};
    ts_csv_text(&csv, "tick");
    for (int i = 0; i < fit->count; i++) {
        for (int j = 0; j < TS_COUNT(suffixes); j++) {
            char name[160];
            snprintf(name, sizeof name, "%s%s", fit->fitted[i].name, suffixes[j]);
            ts_csv_text(&csv, name);
        }
    }
    ts_csv_end_row(&csv);
    const json_t *ticks = json_object_get(fit->series, "ticks");
    for (size_t row = 0; row < fit->rows; row++) {
        ts_csv_number(&csv, json_number_value(json_array_get(ticks, row)));
        for (int i = 0; i < fit->count; i++) {
            ts_csv_number(&csv, measured_at(&fit->fitted[i], row));
            ts_moments_write(&curve[(size_t)i * fit->rows + row], &csv);
        }
        ts_csv_end_row(&csv);
    }
    return ts_output_close(output, error);
}
