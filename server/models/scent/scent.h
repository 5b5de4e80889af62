/* Zombies climb the smell of humans; humans weigh up everyone's battle points. See
 * docs/models/scent.md for the formulas, whose symbols are used here. */
#ifndef TS_MODELS_SCENT_H
#define TS_MODELS_SCENT_H

#include <tileswarm/model.h>

typedef struct scent_params {
    int humans, zombies;
    double p1, p2, p3;
    double human_points, human_speed, eye;
    double zombie_points, zombie_speed, nose, reach;
    double spread, speed_spread;
    int exact_up_to, far_field;
    int leaves; /* derived: along a side of the pyramid's lowest level */
} scent_params;

enum scent_far_field {
    FAR_PYRAMID,
    FAR_TILES,
};

enum scent_kind {
    HUMAN,
    ZOMBIE,
    KINDS,
};

enum scent_field {
    POINTS,
    SPEED,
    SMELL,
    EYE,
    NOSE,
    STAMINA,
    BETA,
    EFFORT,
    FIELDS,
};

/* A tile's outline: for each kind, these sums over its agents. */
enum scent_sum {
    SUM_COUNT,
    SUM_X,
    SUM_Y,
    SUM_POINTS, /* this and the next are each followed by the sum times x, and times y */
    SUM_SMELL = SUM_POINTS + 3,
    SUM_STAMINA = SUM_SMELL + 3,
    SUM_EFFORT,
    SUMS,
};

#endif
