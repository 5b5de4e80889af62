#include "space/map_bytes.h"

#include "runtime/error.h"
#include "space/atlas.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

typedef struct header {
    int width, height, area_count;
    size_t blocked, mark_count, list_sizes[TS_GEOMETRY_LISTS];
    ts_frame frame;
} header;

static bool pack_floor(const ts_map *map, ts_list *bytes, ts_error *error)
{
    const ts_list *lists = map->geometry.lists;
    header head = {map->width,   map->height,     map->geometry.area_count,
                   map->blocked, map->mark_count, .frame = map->frame};
    for (int i = 0; i < TS_GEOMETRY_LISTS; i++)
        head.list_sizes[i] = lists[i].size;
    bool packed = ts_list_append(bytes, &head, sizeof head, error) &&
                  ts_list_append(bytes, map->walls, ts_map_walls_size(map), error) &&
                  ts_list_append(bytes, map->marks, map->mark_count * sizeof *map->marks, error);
    for (int i = 0; packed && i < TS_GEOMETRY_LISTS; i++)
        packed = ts_list_append(bytes, lists[i].buffer.data, lists[i].size, error);
    return packed;
}

/* Of a building only the plans are sent, and the atlas is made again. */
bool ts_map_pack(const ts_map *map, ts_list *bytes, ts_error *error)
{
    const ts_building *building = map->building;
    int counts[] = {building ? building->storey_count : 0, building ? building->stair_count : 0};
    if (!ts_list_append(bytes, counts, sizeof counts, error))
        return false;
    if (!building)
        return pack_floor(map, bytes, error);
    bool packed =
        ts_list_append(bytes, building->storeys, (size_t)counts[0] * sizeof(ts_storey), error) &&
        ts_list_append(bytes, building->flights, (size_t)counts[1] * sizeof(ts_flight), error);
    for (int i = 0; packed && i < building->storey_count; i++)
        packed = pack_floor(building->plans[i], bytes, error);
    return packed;
}

static const void *take(const char **cursor, size_t size)
{
    *cursor += size;
    return *cursor - size;
}

static ts_map *unpack_floor(const char **cursor, ts_error *error)
{
    header head;
    memcpy(&head, take(cursor, sizeof head), sizeof head);
    ts_map *map = ts_map_create(head.width, head.height, error);
    if (!map)
        return NULL;
    memcpy(map->walls, take(cursor, ts_map_walls_size(map)), ts_map_walls_size(map));
    map->blocked = head.blocked;
    map->frame = head.frame;
    map->geometry.area_count = head.area_count;
    bool sound = true;
    for (size_t i = 0; sound && i < head.mark_count; i++) {
        ts_mark mark;
        memcpy(&mark, take(cursor, sizeof mark), sizeof mark);
        sound = ts_map_add_mark(map, mark, error);
    }
    for (int i = 0; sound && i < TS_GEOMETRY_LISTS; i++)
        sound = ts_list_append(&map->geometry.lists[i], take(cursor, head.list_sizes[i]),
                               head.list_sizes[i], error);
    return ts_map_keep_if(map, sound);
}

ts_map *ts_map_unpack(const void *bytes, ts_error *error)
{
    const char *cursor = bytes;
    int counts[2];
    memcpy(counts, take(&cursor, sizeof counts), sizeof counts);
    if (counts[0] == 0)
        return unpack_floor(&cursor, error);
    ts_building *building = calloc(1, sizeof *building);
    if (!building) {
        ts_out_of_memory(error);
        return NULL;
    }
    size_t sizes[] = {(size_t)counts[0] * sizeof(ts_storey), (size_t)counts[1] * sizeof(ts_flight)};
    memcpy(building->storeys, take(&cursor, sizes[0]), sizes[0]);
    memcpy(building->flights, take(&cursor, sizes[1]), sizes[1]);
    building->stair_count = counts[1];
    while (building->storey_count < counts[0] &&
           (building->plans[building->storey_count] = unpack_floor(&cursor, error)))
        building->storey_count++;
    ts_map *map = building->storey_count == counts[0] ? ts_atlas_of(building, error) : NULL;
    ts_building_free(building);
    return map;
}

static uint64_t digest_text(const char *text, uint64_t digest)
{
    return XXH3_64bits_withSeed(text, strlen(text), digest);
}

static uint64_t digest_feature(const ts_geometry *geometry, const ts_feature *feature)
{
    uint64_t digest = 0;
    for (const char *key = NULL; (key = ts_feature_next_key(geometry, feature, key));)
        digest += digest_text(ts_key_value(key), digest_text(key, 0));
    uint64_t sum = 0;
    for (uint32_t i = 0; i < feature->count; i++) {
        const ts_ring *ring = ts_ring_at(geometry, feature->first + i);
        sum += XXH3_64bits_withSeed(ts_point_at(geometry, ring->first),
                                    ring->count * sizeof(ts_point), digest + feature->role);
    }
    return sum;
}

/* Sums, since a stored scenario may group and order the same rings otherwise. */
uint64_t ts_map_digest_shapes(const ts_map *map, uint64_t digest)
{
    for (int i = 0; map->building && i < map->building->stair_count; i++)
        digest =
            XXH3_64bits_withSeed(&map->building->flights[i].stair.rise, sizeof(double), digest);
    if (map->frame.scaled)
        digest = XXH3_64bits_withSeed(&map->frame.cell, sizeof map->frame.cell, digest);
    for (size_t i = 0; i < ts_feature_count(&map->geometry); i++)
        digest += digest_feature(&map->geometry, ts_feature_at(&map->geometry, i));
    return digest;
}
