/* All sums are of whole numbers, so the order in which runs end does not show in them. */
#include "study/evacuation/record.h"

#include "io/describe.h"
#include "io/maps/map_message.h"
#include "io/places.h"
#include "io/scenario/scenario_map.h"
#include "io/text/json.h"
#include "runtime/error.h"
#include "world/world.h"
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define SQUARE 0.5 /* m, as the crowd's own record has them */

static const char *const mapped[] = {"peak_density", "jam_time"};

enum {
    MAPS = TS_COUNT(mapped),
    MOST_SQUARES = 512,   /* along a map's side */
    MOST_SAMPLES = 20000, /* of the people inside */
    MOST_DRAWN = 10000,   /* people on the plan */
    HUNDREDTHS = 100,
};

/* The people inside at one time, over the runs. */
typedef struct head_count {
    uint64_t sum, runs, least, most;
} head_count;

struct ts_record {
    int runs, tick_limit;
    json_t **places; /* each is its run's own */

    pthread_mutex_t lock; /* guards the rest */
    json_t *start, *warnings;
    ts_layout layout;
    head_count inside[MOST_SAMPLES + 2];
    uint64_t longest; /* the first sample that comes after the end of every run */
    int ended;
    int64_t *maps[MAPS];
    bool has_values[MAPS]; /* an older scenario may keep no record for a layer */
};

ts_record *ts_record_create(const ts_scenario *scenario, int runs)
{
    ts_record *record = calloc(1, sizeof *record);
    if (!record)
        return NULL;
    pthread_mutex_init(&record->lock, NULL);
    record->runs = runs;
    record->tick_limit = ts_scenario_settings(scenario)->ticks;
    record->places = calloc((size_t)runs, sizeof(json_t *));
    record->warnings = ts_scenario_warnings_json(scenario);
    if (record->places && record->warnings)
        return record;
    ts_record_destroy(record);
    return NULL;
}

void ts_record_destroy(ts_record *record)
{
    if (!record)
        return;
    for (int i = 0; record->places && i < record->runs; i++)
        json_decref(record->places[i]);
    for (int i = 0; i < MAPS; i++)
        free(record->maps[i]);
    json_decref(record->start);
    json_decref(record->warnings);
    pthread_mutex_destroy(&record->lock);
    free(record->places);
    free(record);
}

/* ---- The start ---- */

static json_t *point_json(double x, double y)
{
    return json_pack("[oo]", ts_json_number(round(x * HUNDREDTHS) / HUNDREDTHS),
                     ts_json_number(round(y * HUNDREDTHS) / HUNDREDTHS));
}

static json_t *people_json(const ts_world *world)
{
    size_t stride = ts_world_population(world) / MOST_DRAWN + 1;
    json_t *people = json_array();
    for (int tile = 0; tile < ts_world_tile_count(world); tile++) {
        ts_agents agents = ts_world_agents(world, tile);
        for (size_t i = 0; i < agents.count; i++)
            if (agents.id[i] % stride == 0)
                ts_json_push(&people, point_json(agents.x[i], agents.y[i]));
    }
    return people;
}

static json_t *labels_json(ts_drawing scenery)
{
    json_t *labels = json_array();
    for (const ts_figure *figure = scenery.at; figure < scenery.at + scenery.count; figure++)
        if (figure->label)
            ts_json_push(&labels, json_pack("{so so}", "text", ts_json_text(figure->label), "at",
                                            point_json(figure->at.x, figure->at.y)));
    return labels;
}

static bool note_start(ts_record *self, ts_world *world, ts_error *error)
{
    double metrics[TS_MAX_METRICS];
    ts_drawing scenery;
    if (!ts_world_measure(world, metrics, error) || !ts_world_scenery(world, &scenery, error))
        return false;
    json_t *start =
        json_pack("{so so so so so so}", "map", ts_map_message(ts_world_map(world)), "cell",
                  ts_json_number(ts_world_layout(world)->cell), "labels", labels_json(scenery),
                  "people", people_json(world), "places", ts_describe_places(world), "metrics",
                  ts_describe_metrics(ts_scenario_model(ts_world_scenario(world)), metrics));
    pthread_mutex_lock(&self->lock);
    self->start = start;
    if (ts_world_warning(world))
        ts_json_push(&self->warnings, ts_json_text(ts_world_warning(world)));
    pthread_mutex_unlock(&self->lock);
    return start || ts_out_of_memory(error);
}

/* ---- The people inside ---- */

/* Half a second, unless that would give too many. */
static uint64_t ticks_a_sample(const ts_record *self, const ts_layout *layout)
{
    return (uint64_t)fmax(fmax(round(0.5 / layout->tick_seconds), 1),
                          ceil((double)self->tick_limit / MOST_SAMPLES));
}

static void count_heads(head_count *count, uint64_t people)
{
    count->least = count->runs == 0 || people < count->least ? people : count->least;
    count->most = people > count->most ? people : count->most;
    count->sum += people;
    count->runs++;
}

/* ---- The end ---- */

static int squares_across(const ts_layout *layout)
{
    return (int)fmin(ceil(layout->arity * layout->tile / SQUARE), MOST_SQUARES);
}

static bool add_to_map(ts_record *self, ts_world *world, int map, int layer, ts_error *error)
{
    int side = squares_across(ts_world_layout(world));
    size_t count = (size_t)side * (size_t)side;
    double *values = malloc(count * sizeof *values);
    if (!values)
        return ts_out_of_memory(error);
    bool sound = ts_world_sample(world, layer, side, values, error);
    pthread_mutex_lock(&self->lock);
    int64_t *sums = self->maps[map] ? self->maps[map] : calloc(count, sizeof *sums);
    self->maps[map] = sums;
    for (size_t i = 0; sound && sums && i < count; i++) {
        self->has_values[map] |= isfinite(values[i]) != 0;
        sums[i] += isfinite(values[i]) ? llround(values[i] * HUNDREDTHS) : 0;
    }
    pthread_mutex_unlock(&self->lock);
    free(values);
    return sound && (sums || ts_out_of_memory(error));
}

/* The population would still count those who step out in the last tick. */
static uint64_t people_left(const ts_world *world, const double *metrics)
{
    const ts_model *model = ts_scenario_model(ts_world_scenario(world));
    for (int i = 0; i < model->metric_count; i++)
        if (strcmp(model->metrics[i].name, "remaining") == 0)
            return (uint64_t)metrics[i];
    return ts_world_population(world);
}

static bool note_end(ts_record *self, const ts_job *job, ts_world *world, ts_error *error)
{
    const ts_model *model = ts_scenario_model(ts_world_scenario(world));
    double metrics[TS_MAX_METRICS];
    if (!ts_world_measure(world, metrics, error))
        return false;
    self->places[job->number] = ts_describe_places(world);
    if (!self->places[job->number])
        return ts_out_of_memory(error);
    for (int layer = 0; layer < model->layer_count; layer++)
        for (int map = 0; map < MAPS; map++)
            if (strcmp(model->layers[layer].name, mapped[map]) == 0 &&
                !add_to_map(self, world, map, layer, error))
                return false;

    uint64_t left = people_left(world, metrics);
    uint64_t spacing = ticks_a_sample(self, ts_world_layout(world));
    uint64_t next = (ts_world_tick(world) + spacing - 1) / spacing;
    pthread_mutex_lock(&self->lock);
    self->layout = *ts_world_layout(world);
    self->longest = next > self->longest ? next : self->longest;
    self->ended++;
    for (uint64_t sample = next; sample < TS_COUNT(self->inside); sample++)
        count_heads(&self->inside[sample], left);
    pthread_mutex_unlock(&self->lock);
    return true;
}

bool ts_record_look(void *record, const ts_job *job, ts_world *world, bool is_last, ts_error *error)
{
    ts_record *self = record;
    uint64_t tick = ts_world_tick(world);
    if (job->number == 0 && tick == 0 && !note_start(self, world, error))
        return false;
    if (is_last)
        return note_end(self, job, world, error);
    uint64_t spacing = ticks_a_sample(self, ts_world_layout(world));
    if (tick % spacing == 0) {
        pthread_mutex_lock(&self->lock);
        count_heads(&self->inside[tick / spacing], ts_world_population(world));
        pthread_mutex_unlock(&self->lock);
    }
    return true;
}

json_t *ts_record_take_places(ts_record *record, const ts_job *job)
{
    json_t *places = record->places[job->number];
    record->places[job->number] = NULL;
    return places;
}

/* ---- As JSON ---- */

static json_t *inside_json(const ts_record *self)
{
    uint64_t stride = self->longest / 400 + 1;
    double seconds = (double)ticks_a_sample(self, &self->layout) * self->layout.tick_seconds;
    json_t *rows = json_array();
    for (uint64_t i = 0; i < self->longest + stride; i += stride) {
        uint64_t sample = i < self->longest ? i : self->longest;
        const head_count *count = &self->inside[sample];
        ts_json_push(&rows, json_pack("[ooII]", ts_json_number((double)sample * seconds),
                                      ts_json_number((double)count->sum / (double)count->runs),
                                      (json_int_t)count->least, (json_int_t)count->most));
    }
    return rows;
}

static json_t *map_json(const ts_record *self, const int64_t *sums)
{
    int side = squares_across(&self->layout);
    double cell = self->layout.arity * self->layout.tile / side;
    int columns = (int)fmin(ceil(self->layout.width / cell), side);
    int rows = (int)fmin(ceil(self->layout.height / cell), side);
    json_t *values = json_array();
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            ts_json_push(&values,
                         json_integer((sums[row * side + column] + self->ended / 2) / self->ended));
    return json_pack("{so si si so}", "cell", ts_json_number(cell), "columns", columns, "rows",
                     rows, "hundredths", values);
}

json_t *ts_record_to_json(const ts_record *record)
{
    json_t *maps = json_object();
    for (int i = 0; i < MAPS && record->ended > 0; i++)
        if (record->has_values[i])
            ts_json_put(&maps, mapped[i], map_json(record, record->maps[i]));
    return json_pack("{sO? so so sO}", "start", record->start, "inside",
                     record->ended > 0 ? inside_json(record) : json_array(), "maps", maps,
                     "warnings", record->warnings);
}
