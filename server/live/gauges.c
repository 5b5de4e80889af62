#include "live/gauges.h"

static void publish_world(ts_shared_gauges *gauges, const ts_simulation *simulation)
{
    const ts_model *model = ts_scenario_model(simulation->scenario);
    atomic_store_explicit(&gauges->agent_steps, ts_world_agent_steps(simulation->world),
                          memory_order_relaxed);
    const ts_totals *totals = ts_world_totals(simulation->world);
    for (int i = 0; i < model->kind_count; i++)
        atomic_store_explicit(&gauges->counts[i], totals->count[i], memory_order_relaxed);
    if (gauges->measured_version == simulation->measured_version)
        return;
    gauges->measured_version = simulation->measured_version;
    for (int i = 0; i < model->metric_count; i++)
        atomic_store_explicit(&gauges->metrics[i], simulation->measured.metrics[i],
                              memory_order_relaxed);
}

bool ts_gauges_publish(ts_shared_gauges *gauges, const ts_simulation *simulation)
{
    const ts_state *state = &simulation->state;
    atomic_store_explicit(&gauges->run, state->run, memory_order_relaxed);
    atomic_store_explicit(&gauges->tick, state->tick, memory_order_release);
    if (simulation->world)
        publish_world(gauges, simulation);
    bool news = atomic_exchange_explicit(&gauges->serial, state->serial, memory_order_relaxed) !=
                state->serial;
    bool changed = atomic_exchange(&gauges->version, state->version) != state->version;
    return news ||
           (changed && atomic_load(&gauges->watched) && atomic_exchange(&gauges->watched, false));
}

ts_gauges ts_gauges_read(const ts_shared_gauges *shared)
{
    ts_gauges gauges;
    gauges.version = atomic_load(&shared->version);
    gauges.serial = atomic_load_explicit(&shared->serial, memory_order_relaxed);
    gauges.tick = atomic_load_explicit(&shared->tick, memory_order_acquire);
    gauges.run = atomic_load_explicit(&shared->run, memory_order_relaxed);
    gauges.agent_steps = atomic_load_explicit(&shared->agent_steps, memory_order_relaxed);
    for (int i = 0; i < TS_KIND_LIMIT; i++)
        gauges.counts[i] = atomic_load_explicit(&shared->counts[i], memory_order_relaxed);
    for (int i = 0; i < TS_MAX_METRICS; i++)
        gauges.metrics[i] = atomic_load_explicit(&shared->metrics[i], memory_order_relaxed);
    return gauges;
}

bool ts_gauges_watch(ts_shared_gauges *gauges, uint64_t version)
{
    /* Publishing stores the version and then loads the flag, so one of us sees the other. */
    atomic_store(&gauges->watched, true);
    return atomic_load(&gauges->version) == version;
}
