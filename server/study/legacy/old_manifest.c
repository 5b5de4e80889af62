#include "study/legacy/old_manifest.h"

#include "runtime/error.h"

static json_t *metric_named(const json_t *metrics, const json_t *name)
{
    for (size_t i = 0; i < json_array_size(metrics); i++)
        if (json_equal(json_object_get(json_array_get(metrics, i), "name"), name))
            return json_array_get(metrics, i);
    return NULL;
}

static bool has_all(const json_t *metrics, const json_t *wanted)
{
    for (size_t i = 0; i < json_array_size(wanted); i++)
        if (!metric_named(metrics, json_object_get(json_array_get(wanted, i), "name")))
            return false;
    return true;
}

/* So that a merge, which knows no plugin, finds the same scenario in old shards and new. */
static bool share_scenario(const json_t *there, json_t *here, const ts_model *model)
{
    json_t *old = ts_manifest_values(there, model);
    json_t *new = ts_manifest_values(here, model);
    bool same = json_equal(old, new);
    json_decref(old);
    json_decref(new);
    return !same || json_object_set(here, "scenario", json_object_get(there, "scenario")) == 0;
}

static bool is_same_kind(const json_t *there, const json_t *here)
{
    return json_equal(json_object_get(there, "study"), json_object_get(here, "study")) &&
           json_equal(json_object_get(json_object_get(there, "scenario"), "model"),
                      json_object_get(json_object_get(here, "scenario"), "model"));
}

static void do_without_digest(const json_t *there, json_t *here, const ts_model *model,
                              const ts_study_options *options)
{
    if (!json_object_get(there, "digest") && json_object_del(here, "digest") == 0)
        ts_study_note(options,
                      "this study was begun by a release that kept no digest of model %s, so a "
                      "change in its code would go unseen",
                      model->name);
}

bool ts_legacy_follow(const json_t *there, json_t *here, const ts_model *model,
                      const ts_study_options *options, ts_error *error)
{
    json_t *old = json_object_get(there, "metrics");
    const json_t *new = json_object_get(here, "metrics");
    if (!old || !ts_manifest_is_older(there) || !is_same_kind(there, here) || !has_all(new, old))
        return true;
    do_without_digest(there, here, model, options);
    if (json_array_size(new) > json_array_size(old) && json_object_get(there, "vary"))
        ts_study_note(options,
                      "this study was begun before model %s gained more metrics, and goes on "
                      "without them; a new --out has all",
                      model->name);
    const json_t *origin = ts_manifest_origin(there);
    json_t *begun = json_pack("{sO? sO?}", "version", json_object_get(origin, "version"),
                              "tileswarm", json_object_get(origin, "tileswarm"));
    return (json_object_set_new(here, "begun", begun) == 0 && share_scenario(there, here, model) &&
            json_object_set(here, "metrics", old) == 0) ||
           ts_out_of_memory(error);
}
