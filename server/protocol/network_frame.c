#include "protocol/network_frame.h"

uint64_t ts_network_mark(const ts_snapshot *snapshot, const ts_viewport *view)
{
    const ts_network_part *part = ts_snapshot_part(snapshot, view);
    return part ? part->digest + 2 * snapshot->run : 0;
}

static void write_pairs(ts_packet *message, const char *set, const ts_pair_list *list,
                        const char *const names[2])
{
    const uint32_t *numbers = list->numbers.data;
    ts_write_key(message, set);
    ts_write(message, "{");
    for (size_t side = 0; side < 2; side++) {
        ts_write_format(message, "\"%s\":[", names[side]);
        for (size_t i = 0; i < list->count; i++)
            ts_write_integer_item(message, numbers[2 * i + side]);
        ts_write_close(message, "],");
    }
    ts_write_close(message, "},");
}

void ts_write_network(ts_packet *message, const ts_model *model, const ts_network_part *part,
                      bool has_them)
{
    ts_write_format(message, ",\"network\":{\"whole\":%s,", part->whole ? "true" : "false");
    if (!has_them) {
        ts_write(message, "\"links\":{");
        for (int set = 0; set < ts_link_sets(model); set++)
            write_pairs(message, ts_link_set_name(model, set), &part->links[set],
                        (const char *const[]){"source", "target"});
        ts_write_close(message, "},\"groups\":{");
        for (int set = 0; set < model->group_count; set++)
            write_pairs(message, model->groups[set].name, &part->groups[set],
                        (const char *const[]){"id", "group"});
        ts_write_close(message, "},");
    }
    ts_write_close(message, "}");
}
