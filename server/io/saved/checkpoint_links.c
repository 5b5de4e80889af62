#include "io/saved/checkpoint_links.h"

#include "io/saved/checkpoint_format.h"
#include "runtime/error.h"
#include "scenario/model_check.h"
#include "scenario/names.h"
#include "world/social/pairs.h"

#include <stdlib.h>
#include <tileswarm/social.h>

enum {
    BAND = 65536,       /* rows in each block of a set but its last */
    AT_ONCE = 8 * BAND, /* rows that are in memory, so that no rank need hold a whole set */
};

/* What differs between links and groups. */
typedef struct sort_of_set {
    const char *key;
    bool of_links;
    size_t (*get)(const ts_world *world, int set, const ts_pairs *pairs);
} sort_of_set;

static const sort_of_set sorts[] = {
    {"links", true, ts_world_get_links},
    {"groups", false, ts_world_get_groups},
};

static ts_names sets_of(const ts_world *world, const sort_of_set *sort)
{
    const ts_model *model = ts_scenario_model(ts_world_scenario(world));
    return sort->of_links ? TS_NAMES(model->links, model->link_count)
                          : TS_NAMES(model->groups, model->group_count);
}

/* `set` may be -1, for one that the model lacks. */
static ts_names values_of(const ts_world *world, const sort_of_set *sort, int set)
{
    if (!sort->of_links || set < 0)
        return (ts_names){0};
    const ts_link_set *links = &ts_scenario_model(ts_world_scenario(world))->links[set];
    return TS_NAMES(links->values, ts_link_value_count(links));
}

static int index_of(const ts_world *world, const sort_of_set *sort, int set)
{
    return sort->of_links ? set : ts_scenario_model(ts_world_scenario(world))->link_count + set;
}

static size_t part_of(size_t rows)
{
    return rows < AT_ONCE ? rows : AT_ONCE;
}

/* All zeros, in one block that starts at `value`. */
static bool make_pairs(ts_pairs *pairs, size_t count, size_t values, ts_error *error)
{
    double *block = calloc(count + 1, 2 * sizeof(uint32_t) + values * sizeof(double));
    if (!block) {
        ts_out_of_memory(error);
        return false;
    }
    uint32_t *ids = (uint32_t *)(block + count * values);
    *pairs = (ts_pairs){count, ids, ids + count, block};
    return true;
}

static size_t band_size(size_t rows, size_t values)
{
    return rows * (2 * sizeof(uint32_t) + values * sizeof(double));
}

/* ---- Writing ---- */

void ts_describe_links(json_t **header, const ts_world *world)
{
    for (const sort_of_set *sort = sorts; sort < sorts + TS_COUNT(sorts); sort++) {
        ts_names sets = sets_of(world, sort);
        if (sets.count == 0)
            continue;
        json_t *list = json_array();
        for (int set = 0; set < sets.count; set++) {
            json_t *values = json_array();
            ts_names names = values_of(world, sort, set);
            for (int i = 0; i < names.count; i++)
                ts_json_push(&values, ts_json_text(ts_name_at(names, i)));
            ts_json_push(&list,
                         json_pack("{s:s, s:I, s:o}", "name", ts_name_at(sets, set), "rows",
                                   (json_int_t)sort->get(world, set, NULL), "values", values));
        }
        ts_json_put(header, sort->key, list);
    }
}

static bool write_pairs(ts_block_writer *writer, const ts_pairs *pairs, size_t values,
                        ts_error *error)
{
    uint8_t *band = malloc(band_size(pairs->count < BAND ? pairs->count + 1 : BAND, values));
    bool written = band != NULL;
    if (!band)
        ts_out_of_memory(error);
    for (size_t first = 0; written && first < pairs->count; first += BAND) {
        size_t count = pairs->count - first < BAND ? pairs->count - first : BAND;
        for (size_t row = first; row < first + count; row++) {
            ts_planes planes = {band, row - first, count};
            ts_planes_put(&planes, pairs->source[row], TS_ID_PLANES);
            ts_planes_put(&planes, pairs->target[row], TS_ID_PLANES);
            for (size_t i = 0; i < values; i++)
                ts_planes_put(&planes, (ts_bits){pairs->value[row * values + i]}.word,
                              sizeof(double));
        }
        written = ts_blocks_put(writer, band, band_size(count, values), error);
    }
    free(band);
    return written;
}

bool ts_write_links(ts_block_writer *writer, const ts_world *world, ts_error *error)
{
    bool written = true;
    for (const sort_of_set *sort = sorts; sort < sorts + TS_COUNT(sorts); sort++) {
        for (int set = 0; written && set < sets_of(world, sort).count; set++) {
            size_t values = (size_t)values_of(world, sort, set).count;
            size_t left = sort->get(world, set, NULL);
            ts_pairs pairs;
            if (!make_pairs(&pairs, part_of(left), values, error))
                return false;
            for (ts_pair_cursor cursor = {0}; written && left > 0; left -= pairs.count) {
                pairs.count = part_of(left);
                ts_read_pairs(world, index_of(world, sort, set), &cursor, &pairs);
                written = write_pairs(writer, &pairs, values, error);
            }
            free(pairs.value);
        }
    }
    return written;
}

/* ---- Reading ---- */

/* `saved` names the values in the file, and `today` those of `pairs`. */
static bool read_pairs(ts_block_reader *reader, const json_t *saved, ts_names today,
                       const ts_pairs *pairs, ts_error *error)
{
    size_t values = json_array_size(saved);
    int place[TS_MAX_VALUES];
    for (size_t i = 0; i < values; i++)
        place[i] = ts_names_find(today, json_string_value(json_array_get(saved, i)));
    for (size_t first = 0; first < pairs->count; first += BAND) {
        size_t count = pairs->count - first < BAND ? pairs->count - first : BAND;
        ts_bytes band;
        if (!ts_blocks_next(reader, band_size(count, values), &band, error))
            return false;
        bool whole = band.size == band_size(count, values);
        for (size_t row = first; whole && row < first + count; row++) {
            ts_planes planes = {(uint8_t *)band.data, row - first, count};
            pairs->source[row] = (uint32_t)ts_planes_take(&planes, TS_ID_PLANES);
            pairs->target[row] = (uint32_t)ts_planes_take(&planes, TS_ID_PLANES);
            for (size_t i = 0; i < values; i++) {
                ts_bits bits = {.word = ts_planes_take(&planes, sizeof bits)};
                if (place[i] >= 0)
                    pairs->value[row * (size_t)today.count + (size_t)place[i]] = bits.number;
            }
        }
        free(band.data);
        if (!whole)
            return ts_blocks_damaged(reader, "some links or groups are missing", error);
    }
    return true;
}

static bool read_set(ts_block_reader *reader, json_t *json, const sort_of_set *sort,
                     ts_world *world, ts_error *error)
{
    const char *name = NULL;
    json_int_t rows = 0;
    json_t *values = NULL;
    if (json_unpack(json, "{s:s, s:I, s:o}", "name", &name, "rows", &rows, "values", &values) !=
            0 ||
        rows < 0 || rows > TS_MAX_LINKS || json_array_size(values) > TS_MAX_VALUES)
        return ts_blocks_damaged(reader, "its header is not as it should be", error);
    int set = ts_names_find(sets_of(world, sort), name);
    ts_names today = values_of(world, sort, set);
    ts_pairs pairs;
    if (!make_pairs(&pairs, part_of((size_t)rows), (size_t)today.count, error))
        return false;
    bool read = true;
    for (size_t left = (size_t)rows; read && left > 0; left -= pairs.count) {
        pairs.count = part_of(left);
        read = read_pairs(reader, values, today, &pairs, error) &&
               (set < 0 || ts_add_pairs(world, index_of(world, sort, set), &pairs, error) ||
                ts_error_prefix(error, "the checkpoint's %s", sort->key));
    }
    free(pairs.value);
    return read;
}

bool ts_read_links(ts_block_reader *reader, const json_t *header, ts_world *world, ts_error *error)
{
    for (const sort_of_set *sort = sorts; sort < sorts + TS_COUNT(sorts); sort++) {
        const json_t *sets = json_object_get(header, sort->key);
        if (sets && (!json_is_array(sets) || json_array_size(sets) > TS_MAX_SETS))
            return ts_blocks_damaged(reader, "its header is not as it should be", error);
        for (size_t i = 0; i < json_array_size(sets); i++)
            if (!read_set(reader, json_array_get(sets, i), sort, world, error))
                return false;
    }
    return true;
}
