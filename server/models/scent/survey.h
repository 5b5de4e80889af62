/* A sum over one kind of weight / dᵉ, where each one's weight is base + factor * its field. */
#ifndef TS_MODELS_SCENT_SURVEY_H
#define TS_MODELS_SCENT_SURVEY_H

#include "scent.h"

#define SCENT_NO_DISTANCE 1e-6 /* nearer than this, a high power could overflow */

typedef struct scent_survey {
    int kind, field;
    double base, factor, exponent;
    int quarters; /* the exponent in quarters, or -1 if it is no whole number of them */
    double total;
    ts_vec moment; /* each term times its source's offset */
} scent_survey;

static inline double scent_power(const scent_survey *s, double distance)
{
    if (s->quarters < 0)
        return ts_pow(distance, s->exponent);
    double product = 1;
    if (s->quarters & 3) {
        double root = sqrt(distance);
        product = (s->quarters & 2 ? root : 1) * (s->quarters & 1 ? sqrt(root) : 1);
    }
    for (int whole = s->quarters / 4; whole > 0; whole--)
        product *= distance;
    return product;
}

static inline void scent_add_neighbour(const ts_context *context, scent_survey *s,
                                       const ts_neighbour *other)
{
    if (other->distance < SCENT_NO_DISTANCE)
        return;
    double weight = s->base + s->factor * ts_field_of(context, other, s->field);
    double term = weight / scent_power(s, other->distance);
    s->total += term;
    s->moment = ts_add_scaled(s->moment, other->offset, term);
}

#endif
