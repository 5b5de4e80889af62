#include "models/common/clusters.h"

#define NONE UINT32_MAX

/* One agent in a union-find forest, and in the chain of its hash bucket. */
typedef struct member {
    double heading_x, heading_y; /* at a root, these and `size` are the sums of the set */
    uint32_t size, parent, next;
} member;

/* Squares of side `gap` are hashed, so the memory follows the agents and not the world's area. */
typedef struct linker {
    const ts_context *context;
    const ts_agents *agents;
    double gap;
    member *members;
    uint32_t *buckets;
    size_t bucket_count;
} linker;

static uint32_t *bucket_at(const linker *l, int64_t column, int64_t row)
{
    uint64_t mixed = ((uint64_t)row * 1000003 + (uint64_t)column) * 0x9E3779B97F4A7C15U;
    return &l->buckets[((mixed >> 32) * l->bucket_count) >> 32];
}

static uint32_t root_of(member *members, uint32_t i)
{
    while (members[i].parent != i) {
        members[i].parent = members[members[i].parent].parent;
        i = members[i].parent;
    }
    return i;
}

static void merge(member *members, uint32_t a, uint32_t b)
{
    uint32_t root = members[a].size >= members[b].size ? a : b;
    member *other = &members[root == a ? b : a];
    other->parent = root;
    members[root].size += other->size;
    members[root].heading_x += other->heading_x;
    members[root].heading_y += other->heading_y;
}

static ts_vec place_of(const ts_agents *agents, uint32_t i)
{
    return (ts_vec){agents->x[i], agents->y[i], agents->z ? agents->z[i] : 0};
}

static void link_with_chain(linker *l, uint32_t i, uint32_t first)
{
    ts_vec here = place_of(l->agents, i);
    for (uint32_t j = first; j != NONE; j = l->members[j].next) {
        ts_vec there = place_of(l->agents, j);
        ts_vec offset = ts_sub(there, here);
        if (ts_dot(offset, offset) > l->gap * l->gap)
            continue;
        uint32_t a = root_of(l->members, i);
        uint32_t b = root_of(l->members, j);
        if (a != b && ts_line_clear(l->context, here, there))
            merge(l->members, a, b);
    }
}

/* Links an agent with those added before it. */
static void add(linker *l, uint32_t i)
{
    int64_t column = (int64_t)(l->agents->x[i] / l->gap);
    int64_t row = (int64_t)(l->agents->y[i] / l->gap);
    ts_vec heading = ts_unit((ts_vec){l->agents->vx[i], l->agents->vy[i], 0});
    uint32_t *own = bucket_at(l, column, row);
    l->members[i] = (member){heading.x, heading.y, .size = 1, .parent = i, .next = *own};

    for (int down = -1; down <= 1; down++)
        for (int across = -1; across <= 1; across++)
            link_with_chain(l, i, *bucket_at(l, column + across, row + down));
    *own = i;
}

static ts_clusters summarise(const member *members, size_t count, size_t smallest)
{
    ts_clusters found = {0};
    double aligned = 0;
    for (size_t i = 0; i < count; i++) {
        const member *root = &members[i];
        if (root->parent != i || root->size < smallest)
            continue;
        found.count++;
        found.members += root->size;
        if (root->size > found.largest)
            found.largest = root->size;
        aligned += ts_length((ts_vec){root->heading_x, root->heading_y, 0});
    }
    found.order = found.count > 0 ? fmin(aligned / (double)found.members, 1) : NAN;
    return found;
}

ts_clusters ts_find_clusters(ts_context *context, const ts_agents *agents, double gap,
                             size_t smallest)
{
    size_t count = agents->count;
    linker l = {.context = context, .agents = agents, .gap = gap, .bucket_count = 2 * count + 1};
    l.members = ts_scratch(context, count * sizeof(member) + l.bucket_count * sizeof(uint32_t));
    if (!l.members)
        return (ts_clusters){.order = NAN};

    l.buckets = (uint32_t *)(l.members + count);
    for (size_t i = 0; i < l.bucket_count; i++)
        l.buckets[i] = NONE;
    for (uint32_t i = 0; i < count; i++)
        add(&l, i);
    return summarise(l.members, count, smallest);
}
