#include "study/discard.h"

#include "study/folder/report.h"
#include "study/growth/growth.h"
#include "study/optimize/optimize.h"
#include "study/sweep/agent_history.h"

static bool remove_all(const char *folder, const char *const *names, ts_error *error)
{
    for (; *names; names++)
        if (!ts_folder_remove(folder, *names, error))
            return false;
    return true;
}

bool ts_study_discard(const char *folder, const json_t *there, ts_error *error)
{
    /* The progress is first, as it must be removed before the tables that it vouches for. */
    static const char *const of_both[] = {TS_PROGRESS_FILE, TS_RUNS_FILE, TS_REPORT_FILE, NULL};
    static const char *const of_sweep[] = {TS_SUMMARY_FILE,
                                           TS_SERIES_FILE,
                                           TS_PERCENTILES_FILE,
                                           TS_TALLIES_FILE,
                                           TS_SAMPLES_FILE,
                                           TS_SCENARIO_FILE,
                                           NULL};
    static const char *const of_optimize[] = {TS_CANDIDATES_FILE, TS_RESULT_FILE, TS_BEST_FILE,
                                              NULL};
    return remove_all(folder, of_both, error) &&
           remove_all(folder, json_object_get(there, "tune") ? of_optimize : of_sweep, error) &&
           (!json_object_get(there, "fit") || ts_folder_remove(folder, TS_FIT_FILE, error)) &&
           ts_agent_history_remove(folder, error) && ts_growth_finish(folder, error);
}
