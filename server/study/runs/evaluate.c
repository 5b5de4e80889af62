#include "study/runs/evaluate.h"

#include "platform/clock.h"
#include "platform/machine.h"
#include "runtime/error.h"
#include "runtime/thread.h"
#include "study/folder/crashes.h"
#include "study/folder/manifest.h"
#include "study/runs/remote.h"
#include <stdlib.h>
#include <string.h>

enum {
    SLOTS_PER_WORKER = 256, /* so that one run may last hundreds of times longer than the rest */
    MIN_SLOTS_PER_WORKER = 4,
    WINDOW_BYTES = 64 << 20,
};

static const double PULSE_SECONDS = 0.1;

/*
 * Job n lives in slot n % window. The caller owns a slot until it is issued and again once it is
 * finished; in between it belongs to the worker that started it. `lock` guards each hand-over.
 */
typedef struct pool {
    const ts_study_options *options;
    const ts_runner *runner;
    size_t window, result_size;
    ts_run_terms terms;
    const json_t *crashes;
    ts_remote *remote; /* or NULL; the `relay` thread's while that runs */
    ts_job *jobs;
    char *results;
    bool *known; /* the slot was issued with its result */

    pthread_mutex_t lock;
    pthread_cond_t has_work, has_results;
    bool *done;
    uint64_t issued, started;
    uint64_t finished; /* all before this one are */
    uint64_t awaited;  /* the `finished` that is worth waking the caller for */
    atomic_bool quit;  /* set under `lock`; running jobs also poll it, for itself alone */
} pool;

static ts_result *result_at(const pool *self, uint64_t number)
{
    return (ts_result *)(void *)(self->results + number % self->window * self->result_size);
}

static void finish(pool *self, uint64_t number)
{
    self->done[number % self->window] = true;
    while (self->done[self->finished % self->window])
        self->done[self->finished++ % self->window] = false;
    if (self->finished >= self->awaited)
        pthread_cond_signal(&self->has_results);
}

/* Passes over those whose results are known. Under `lock`. */
static bool has_job(pool *self)
{
    while (self->started < self->issued && self->known[self->started % self->window])
        finish(self, self->started++);
    return self->started < self->issued;
}

static void *work(void *argument)
{
    pool *self = argument;
    pthread_mutex_lock(&self->lock);
    while (!self->quit) {
        if (!has_job(self)) {
            pthread_cond_wait(&self->has_work, &self->lock);
            continue;
        }
        uint64_t number = self->started++;
        pthread_mutex_unlock(&self->lock);
        bool ran = ts_runner_run(self->runner, &self->jobs[number % self->window], self->terms,
                                 result_at(self, number));
        pthread_mutex_lock(&self->lock);
        if (ran)
            finish(self, number);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

/* Stands in for all the threads of the other ranks. */
static void *relay(void *argument)
{
    pool *self = argument;
    while (!self->quit) {
        pthread_mutex_lock(&self->lock);
        bool takes_one = has_job(self) && ts_remote_idle(self->remote) > 0;
        uint64_t number = self->started;
        self->started += takes_one;
        pthread_mutex_unlock(&self->lock);
        if (takes_one) {
            ts_remote_issue(self->remote, number, &self->jobs[number % self->window]);
            continue;
        }
        const ts_result *result = ts_remote_collect(self->remote, &number);
        if (result) {
            memcpy(result_at(self, number), result, self->result_size);
            pthread_mutex_lock(&self->lock);
            finish(self, number);
            pthread_mutex_unlock(&self->lock);
        }
    }
    return NULL;
}

/* Hands over the jobs before `issued`, waits for `awaited` or a pulse, and returns `finished`. */
static uint64_t exchange(pool *self, uint64_t issued, uint64_t awaited)
{
    double deadline = ts_clock_seconds() + PULSE_SECONDS;
    pthread_mutex_lock(&self->lock);
    if (issued > self->issued)
        pthread_cond_broadcast(&self->has_work);
    self->issued = issued;
    self->awaited = awaited;
    while (self->finished < awaited &&
           ts_condition_wait_until(&self->has_results, &self->lock, deadline))
        continue;
    uint64_t finished = self->finished;
    pthread_mutex_unlock(&self->lock);
    return finished;
}

/* In place of `exchange` where there are no threads: the caller does the next job itself. */
static uint64_t work_alone(pool *self, uint64_t issued)
{
    self->issued = issued;
    if (has_job(self)) {
        uint64_t number = self->started++;
        ts_runner_run(self->runner, &self->jobs[number % self->window], self->terms,
                      result_at(self, number));
        finish(self, number);
    }
    return self->finished;
}

static bool deliver(const pool *self, const ts_batch *batch, uint64_t number, ts_error *error)
{
    const ts_job *job = &self->jobs[number % self->window];
    const ts_result *result = result_at(self, number);
    if (!ts_result_may_stand(batch->runner, job, result, error))
        return false;
    if (result->error.status != TS_OK && self->options->on_failed_run) {
        ts_error failure = ts_result_failure(batch->runner, job, result);
        self->options->on_failed_run(self->options->observer, &failure);
    }
    if (result->warning[0] && batch->has_warned && !*batch->has_warned) {
        ts_error warning;
        ts_fail(&warning, TS_FAILED, "seed %.0f: %s", job->seed, result->warning);
        ts_runner_blame(batch->runner, job, &warning);
        ts_study_note(self->options, "warning: %s", warning.message);
        *batch->has_warned = true;
    }
    batch->deliver(batch->study, job, result);
    return true;
}

static bool issue(pool *self, const ts_batch *batch, uint64_t number, ts_error *error)
{
    ts_job *job = &self->jobs[number % self->window];
    ts_result *result = result_at(self, number);
    if (!batch->issue(batch->study, job, error))
        return false;
    self->known[number % self->window] =
        (batch->recall && batch->recall(batch->study, job, result)) ||
        ts_crashes_recall(self->crashes, self->runner, job, result);
    return true;
}

static bool drive(pool *self, const ts_batch *batch, ts_error *error)
{
    uint64_t issued = 0;
    uint64_t delivered = 0;
    while (delivered < batch->count) {
        for (; issued < batch->count && issued < delivered + self->window; issued++)
            if (!issue(self, batch, issued, error))
                return false;
        /* Short runs come back by the quarter window, which saves a thread switch for each. */
        uint64_t awaited = delivered + (self->window + 3) / 4;
        uint64_t finished = ts_has_threads()
                                ? exchange(self, issued, awaited < issued ? awaited : issued)
                                : work_alone(self, issued);
        for (; delivered < finished; delivered++)
            if (!deliver(self, batch, delivered, error))
                return false;
        if (!batch->pulse(batch->study, error))
            return false;
    }
    return true;
}

static bool drive_workers(pool *self, const ts_batch *batch, pthread_t *threads, int count,
                          ts_error *error)
{
    if (!ts_has_threads())
        return drive(self, batch, error);
    int started = 0;
    while (started < count &&
           ts_thread_start(&threads[started], "study", self->remote && started == 0 ? relay : work,
                           self, error))
        started++;
    bool driven = started == count && drive(self, batch, error);
    pthread_mutex_lock(&self->lock);
    self->quit = true;
    pthread_cond_broadcast(&self->has_work);
    pthread_mutex_unlock(&self->lock);
    for (int i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    return driven;
}

static size_t window_for(const ts_batch *batch, int workers)
{
    size_t slots = WINDOW_BYTES / (size_t)workers / ts_result_size(batch->runner);
    if (slots > SLOTS_PER_WORKER)
        slots = SLOTS_PER_WORKER;
    if (slots < MIN_SLOTS_PER_WORKER)
        slots = MIN_SLOTS_PER_WORKER;
    slots *= (size_t)workers;
    return slots < batch->count ? slots : (size_t)batch->count;
}

static bool run_pool(const ts_batch *batch, const ts_study_options *options, const char *crash_file,
                     const json_t *crashes, ts_error *error)
{
    int threads = options->threads;
    /* Whole runs share out best. Only threads that would be idle go to work within a world. */
    int budget = threads > 0 ? threads : ts_cpu_count();
    int workers = batch->count < (uint64_t)budget ? (int)batch->count : budget;
    ts_remote *remote = options->cluster ? ts_remote_open(options->cluster, batch->runner, threads,
                                                          crash_file, error)
                                         : NULL;
    if (options->cluster && !remote)
        return false;
    int thread_count = workers + (remote != NULL);
    pool self = {.options = options,
                 .runner = batch->runner,
                 .window = window_for(batch, workers + (remote ? ts_remote_idle(remote) : 0)),
                 .remote = remote,
                 .result_size = ts_result_size(batch->runner),
                 .terms = {.threads = threads == TS_PER_TILE ? TS_PER_TILE : budget / workers,
                           .max_agents = options->max_agents,
                           .max_memory = options->max_memory,
                           .onlooker = batch->onlooker,
                           .abandon = &self.quit,
                           .agents = batch->agents,
                           .crash_file = crash_file},
                 .crashes = crashes,
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .has_work = PTHREAD_COND_INITIALIZER,
                 .has_results = PTHREAD_COND_INITIALIZER};
    self.jobs = calloc(self.window, sizeof *self.jobs);
    self.results = calloc(self.window, self.result_size);
    self.done = calloc(self.window, sizeof *self.done);
    self.known = calloc(self.window, sizeof *self.known);
    pthread_t *handles = calloc((size_t)thread_count, sizeof *handles);
    bool evaluated = self.jobs && self.results && self.done && self.known && handles
                         ? drive_workers(&self, batch, handles, thread_count, error)
                         : ts_out_of_memory(error);
    ts_remote_close(remote);
    free(handles);
    free(self.known);
    free(self.done);
    free(self.results);
    free(self.jobs);
    return evaluated;
}

bool ts_evaluate(const ts_batch *batch, const ts_study_options *options, ts_error *error)
{
    if (batch->count == 0)
        return true;
    /* Absolute, since other ranks may have started in other folders. */
    char folder[PATH_MAX];
    bool has_folder = options->folder && realpath(options->folder, folder);
    ts_file_path path = ts_path_in(has_folder ? folder : "", TS_CRASHES_FILE);
    const char *crash_file = has_folder ? path.text : NULL;
    json_t *crashes = ts_crashes_load(crash_file, error);
    bool evaluated = crashes && run_pool(batch, options, crash_file, crashes, error);
    json_decref(crashes);
    return evaluated;
}
