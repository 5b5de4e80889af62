/* Agents with so many fields that a quarter of a million pass what a timeline holds. */
#include <tileswarm/model.h>

static bool configure(void *params, ts_layout *layout, ts_error *error)
{
    (void)params, (void)error;
    layout->count[0] = 250000;
    layout->size = 1000;
    layout->range = layout->max_move = 1;
    return true;
}

static ts_intent rest(ts_context *context, ts_agent *self)
{
    (void)context, (void)self;
    return (ts_intent){0};
}

#define ONE(text) {.name = (text)},
#define FOUR(text) ONE(text "a") ONE(text "b") ONE(text "c") ONE(text "d")
#define SIXTEEN(text) FOUR(text "a") FOUR(text "b") FOUR(text "c") FOUR(text "d")

static const ts_kind kinds[] = {{"mule", "disc", "#808080", .radius = 0.5}};
static const ts_field fields[] = {SIXTEEN("a") SIXTEEN("b") SIXTEEN("c") SIXTEEN("d")};

const ts_model ts_plugin_model = {
    .interface = TS_MODEL_INTERFACE,
    .name = "laden",
    .summary = "Mules stand under their loads.",
    .defaults = {.ticks = 10},
    .kinds = kinds,
    .kind_count = TS_COUNT(kinds),
    .fields = fields,
    .field_count = TS_COUNT(fields),
    .configure = configure,
    .stages = {{.decide = rest}},
};
