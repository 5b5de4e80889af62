#include "support/probe.h"

typedef struct probe {
    int red, blue, ghosts, reach;
    double width, height, range, move, diffusion, decay;
} probe;

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)error;
    const probe *p = params;
    *layout = (ts_layout){
        .count = {(size_t)p->red, (size_t)p->blue, (size_t)p->ghosts},
        .size = p->width,
        .size_y = p->height,
        .range = p->range,
        .max_move = p->move,
        .spot = 1,
        .patch_reach = p->reach,
        .diffusion = {p->diffusion},
        .decay = {p->decay},
    };
    return true;
}

#define AT(key) .name = #key, .offset = offsetof(probe, key), .max = 1e9
static const ts_param params[] = {
    {AT(red), .type = TS_INTEGER},    {AT(blue), .type = TS_INTEGER},
    {AT(ghosts), .type = TS_INTEGER}, {AT(reach), .type = TS_INTEGER},
    {AT(width), .initial = 12},       {AT(height)},
    {AT(range), .initial = 1},        {AT(move), .initial = 1},
    {AT(diffusion), .live = true},    {AT(decay)},
};

ts_model probe_model(ts_intent (*decide)(ts_context *, ts_agent *), bool lattice, bool patches)
{
    static const ts_kind kinds[] = {
        {"red", .solid = true}, {"blue", .solid = true}, {.name = "ghost"}};
    static const ts_field fields[] = {
        {"a", .shared = true}, {"b", .shared = true}, {"c", .shared = true}};
    static const ts_patch layers[] = {{.name = "p"}, {.name = "q"}};
    return (ts_model){
        .interface = TS_MODEL_INTERFACE,
        .name = "probe",
        .lattice = lattice,
        .strict = true,
        .params_size = sizeof(probe),
        .params = params,
        .param_count = TS_COUNT(params),
        .kinds = kinds,
        .kind_count = TS_COUNT(kinds),
        .fields = fields,
        .field_count = TS_COUNT(fields),
        .patches = patches ? layers : NULL,
        .patch_count = patches ? TS_COUNT(layers) : 0,
        .configure = configure,
        .stages = {{.decide = decide}},
    };
}

ts_error failure_of(ts_scenario *scenario, int ticks)
{
    ts_error error = {0};
    ts_world *world = ts_world_create(scenario, (ts_world_options){.threads = 1}, &error);
    while (world && ticks-- > 0 && ts_world_step(world, &error))
        continue;
    ts_world_destroy(world);
    ts_scenario_destroy(scenario);
    return error;
}
