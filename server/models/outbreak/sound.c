#include "sound.h"

#include "turn.h"

void outbreak_make_noise(outbreak_turn *t)
{
    const outbreak_params *p = t->p;
    ts_agent *self = t->self;
    if (p->earshot == 0)
        self->field[NOISE] = 0;
    else if (self->action == SHOOTING)
        self->field[NOISE] = p->gunshot_range;
    else
        self->field[NOISE] =
            p->footstep_range * ts_length(self->velocity) / t->context->layout->max_move;
}

/* How far the loudest sound of these kinds can carry. */
static double earshot(const ts_context *context, ts_kinds kinds)
{
    const outbreak_params *p = context->params;
    double shuffling = p->footstep_range * (p->zombie_speed / context->layout->max_move);
    return kinds == TS_KIND(ZOMBIE) ? shuffling : p->earshot;
}

bool outbreak_hears(ts_context *context, ts_kinds kinds, outbreak_sound *sound)
{
    const outbreak_params *p = context->params;
    *sound = (outbreak_sound){0};
    if (p->earshot == 0)
        return false;

    ts_query around = {.radius = earshot(context, kinds), .kinds = kinds, .through_walls = true};
    ts_neighbours near = ts_near(context, around);
    double total = 0;
    for (int i = 0; i < near.count; i++) {
        const ts_neighbour *other = &near.at[i];
        double loudness = at_least(ts_field_of(context, other, NOISE) - other->distance, 0);
        total += loudness;
        sound->centre = ts_add_scaled(sound->centre, other->offset, loudness);
        if (loudness > sound->loudness) {
            sound->loudness = loudness;
            sound->source = other->offset;
        }
    }
    if (total > 0)
        sound->centre = ts_scale(sound->centre, 1 / total);
    return total > 0;
}
