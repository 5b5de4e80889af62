#include "study/samples.h"

#include "io/file.h"
#include "study/manifest.h"
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#define MAX_SAMPLES_BYTES (UINT64_C(256) << 20)

/* Little-endian. The rest of its room in the file is left unwritten. */
typedef struct ts_sample_record {
    uint64_t checksum; /* of all that follows, and of the run's number */
    uint32_t count;    /* of values; 0 for a run that failed */
    int32_t tick_limit;
    double tick_seconds;
    double values[];
} record;

static size_t most_values(const ts_sweep_plan *plan)
{
    return (size_t)(plan->intervals + 1) * (size_t)plan->metric_count;
}

static size_t size_for(size_t values)
{
    return sizeof(record) + values * sizeof(double);
}

static size_t room(const ts_sweep_plan *plan)
{
    return size_for(most_values(plan));
}

static bool has_place(const ts_samples *samples, uint64_t run)
{
    return samples->record && run < MAX_SAMPLES_BYTES / room(samples->plan);
}

static uint64_t checksum(const record *held, uint64_t run)
{
    return XXH3_64bits_withSeed(&held->count, size_for(held->count) - sizeof held->checksum, run);
}

ts_samples ts_samples_open(const char *path, const ts_sweep_plan *plan, bool to_write)
{
    int flags = (to_write ? O_RDWR | O_CREAT : O_RDONLY) | O_CLOEXEC;
    int file = plan->intervals > 0 ? open(path, flags, 0666) : -1;
    record *held = file >= 0 ? malloc(room(plan)) : NULL;
    if (file >= 0 && !held)
        close(file);
    return (ts_samples){plan, held, file};
}

ts_samples ts_samples_begin(const char *folder, const ts_sweep_plan *plan, bool afresh)
{
    ts_error ignored;
    if ((afresh && !ts_folder_remove(folder, TS_SAMPLES_FILE, &ignored)) || plan->intervals == 0 ||
        !ts_folder_create(ts_path_in(folder, TS_KEPT_FOLDER).text, &ignored))
        return (ts_samples){0};
    return ts_samples_open(ts_path_in(folder, TS_SAMPLES_FILE).text, plan, true);
}

void ts_samples_close(ts_samples *samples)
{
    if (samples->record)
        close(samples->file);
    free(samples->record);
    samples->record = NULL;
}

/* Where the disk is full, the tables have the better claim to it. */
static void write_record(ts_samples *samples, uint64_t run, const record *held)
{
    size_t size = size_for(held->count);
    if (pwrite(samples->file, held, size, (off_t)(run * room(samples->plan))) != (ssize_t)size &&
        ftruncate(samples->file, 0) == 0)
        ts_samples_close(samples);
}

void ts_samples_put(ts_samples *samples, uint64_t run, const ts_result *result)
{
    if (!has_place(samples, run) || result->lacks_series)
        return;
    const ts_sweep_plan *plan = samples->plan;
    record *held = samples->record;
    *held = (record){0};
    if (result->error.status == TS_OK) {
        int count = ts_sample_count(result->tick_limit, plan->intervals) * plan->metric_count;
        *held = (record){0, (uint32_t)count, result->tick_limit, result->tick_seconds};
        memcpy(held->values, result->metrics + plan->metric_count, held->count * sizeof(double));
    }
    held->checksum = checksum(held, run);
    write_record(samples, run, held);
}

bool ts_samples_get(ts_samples *samples, uint64_t run, ts_result *result)
{
    if (!has_place(samples, run))
        return false;
    const ts_sweep_plan *plan = samples->plan;
    record *held = samples->record;
    ssize_t got = pread(samples->file, held, room(plan), (off_t)(run * room(plan)));
    if (got < (ssize_t)sizeof *held || (size_t)got < size_for(held->count) ||
        held->checksum != checksum(held, run))
        return false;
    if (result) {
        result->tick_limit = held->tick_limit;
        result->tick_seconds = held->tick_seconds;
        memcpy(result->metrics + plan->metric_count, held->values, held->count * sizeof(double));
    }
    return true;
}

void ts_samples_copy(ts_samples *from, ts_samples *to, uint64_t run)
{
    if (has_place(to, run) && ts_samples_get(from, run, NULL))
        write_record(to, run, from->record);
}
