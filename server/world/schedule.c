#include "world/schedule.h"

#include <string.h>

bool ts_world_sound(ts_world *world, ts_error *error)
{
    if (!atomic_load_explicit(&world->schedule->failed, memory_order_relaxed))
        return true;
    const ts_workspace *space = world->schedule->workspaces;
    while (space->error.status == TS_OK)
        space++;
    *error = space->error;
    return false;
}

void ts_do_jobs(ts_world *world, ts_workspace *space)
{
    ts_jobs *jobs = &world->schedule->jobs;
    for (;;) {
        uint64_t first =
            atomic_fetch_add_explicit(&jobs->next, jobs->at_once, memory_order_relaxed);
        if (first >= jobs->count)
            return;
        for (uint64_t i = first; i < first + jobs->at_once && i < jobs->count; i++)
            jobs->job(world, space, (uint32_t)i, jobs->context);
    }
}

void ts_share_work(ts_world *world, uint32_t count, ts_job *job, void *context)
{
    enum {
        TAKINGS = 16 /* by each worker, so that they end together */
    };
    ts_schedule *schedule = world->schedule;
    uint32_t workers = (uint32_t)schedule->workspace_count;
    workers = workers < world->own.count ? workers : world->own.count;
    workers = workers < count ? workers : count;
    schedule->jobs = (ts_jobs){job, context, count, count / (workers * TAKINGS + 1) + 1, 0};
    if (workers > 1)
        schedule->actors->run(schedule->actors, world->own.at, workers);
    else
        ts_do_jobs(world, world->home);
    schedule->jobs.job = NULL;
}

/* Moves the other workers' deaths to the environment's list. */
ts_places ts_world_deaths(const ts_world *world)
{
    ts_workspace *home = world->home;
    for (int i = 1; i < world->schedule->workspace_count; i++) {
        ts_workspace *space = &world->schedule->workspaces[i];
        size_t total = home->death_count + space->death_count;
        ts_vec *deaths = ts_buffer_reserve(&home->deaths, total * sizeof *deaths);
        if (deaths && space->death_count > 0) {
            memcpy(deaths + home->death_count, space->deaths.data,
                   space->death_count * sizeof *deaths);
            home->death_count = total;
            space->death_count = 0;
        }
    }
    return (ts_places){home->deaths.data, home->death_count};
}
