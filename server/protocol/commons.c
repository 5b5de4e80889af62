#include "protocol/commons.h"

#include "protocol/messages.h"

void ts_commons_init(ts_commons *commons, const ts_simulation *simulation,
                     const ts_catalogue *catalogue, ts_waker waker)
{
    const ts_world_options *options = &simulation->options;
    *commons = (ts_commons){
        .limits = {options->max_agents, simulation->max_memory,
                   options->threads > 0 ? options->threads : TS_ALL_CPUS},
        .can_cancel = !options->cluster,
        .waker = waker,
        .allowances = {TS_ALLOWANCE, TS_ALLOWANCE},
        .transfer_allowance = 2 * ts_largest_file(simulation->max_memory),
    };
    if (catalogue)
        commons->catalogue = *catalogue;
    ts_commons_write_hellos(commons);
}

void ts_commons_free(ts_commons *commons)
{
    ts_packet_release(commons->hellos[false]);
    ts_packet_release(commons->hellos[true]);
}

void ts_commons_write_hellos(ts_commons *commons)
{
    ts_commons_free(commons);
    commons->hellos[false] = ts_hello_message(&commons->catalogue, &commons->limits, false);
    commons->hellos[true] = ts_hello_message(&commons->catalogue, &commons->limits, true);
}
