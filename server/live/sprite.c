#include "live/sprite.h"

int ts_field_with_role(const ts_model *model, ts_field_role role)
{
    for (int field = 0; field < model->field_count; field++)
        if (model->fields[field].role == role)
            return field;
    return -1;
}

bool ts_kind_has_field(const ts_model *model, int kind, int field)
{
    ts_kinds kinds = model->fields[field].kinds;
    return !kinds || (kinds & TS_KIND(kind));
}

static float field_or_none(const ts_model *model, const ts_agents *agents, size_t i, int field)
{
    if (field < 0 || !ts_kind_has_field(model, agents->kind[i], field))
        return -1;
    return (float)agents->field[field][i];
}

void ts_make_sprites(const ts_model *model, const ts_agents *agents, ts_sprite *sprites)
{
    int radius = ts_field_with_role(model, TS_RADIUS);
    int group = ts_field_with_role(model, TS_GROUP);
    for (size_t i = 0; i < agents->count; i++)
        sprites[i] = (ts_sprite){
            .id = agents->id[i],
            .kind = agents->kind[i],
            .action = agents->action[i],
            .x = (float)agents->x[i],
            .y = (float)agents->y[i],
            .z = agents->z ? (float)agents->z[i] : 0,
            .vx = (float)agents->vx[i],
            .vy = (float)agents->vy[i],
            .vz = agents->vz ? (float)agents->vz[i] : 0,
            .radius = field_or_none(model, agents, i, radius),
            .group = field_or_none(model, agents, i, group),
        };
}
