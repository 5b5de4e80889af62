/*
 * The floor: a grid of square nodes over the map, with the way to the goal from each.
 *
 * Nodes are 0.1 to 0.17 m wide, and know their distance from the walls.
 *
 * `prepare` builds the floor, and from then on any thread may read it.
 */
#ifndef TS_MODELS_CROWD_FLOOR_FLOOR_H
#define TS_MODELS_CROWD_FLOOR_FLOOR_H

#include "models/crowd/crowd.h"

#include <tileswarm/areas.h>

#define FAR_FROM_WALLS 0.5
#define MOST_FINE_NODES 2e6

enum {
    MOST_ROUTES = 32,
    MOST_EXITS = 254,
    COUNTED_EXITS = 6, /* have a metric each */
    COUNTED_LINES = 3,
    MOST_OWN_PROFILES = 32,
    MOST_PROFILES = MOST_OWN_PROFILES + 12, /* with the built-in ones */
    MOST_WAYPOINTS = 15,                    /* of one group */
};

/* What a design code takes a node for. */
enum {
    LEVEL,
    STAIRS_DOWN,
    STAIRS_UP,
    GROUND_COUNT
};

/* Of an exit or a door. */
typedef struct crowd_limits {
    double from, until, rate; /* 0, INFINITY and INFINITY if its area does not say */
} crowd_limits;

#define NO_LIMITS ((crowd_limits){0, INFINITY, INFINITY})

typedef struct crowd_exit {
    const char *name;
    crowd_limits limits;
    ts_vec middle;
    char number[20]; /* the name of one that is no area */
} crowd_exit;

enum {
    MEAN_LEVEL_SPEED,
    SPEED_SPREAD,
    SPEED_SD,
    MEAN_SPEED_DOWN, /* older scenarios have none from here on */
    MEAN_SPEED_UP,
    SIZE,
    TRAIT_COUNT
};

/* What a profile or an area says of its people. What it does not say is NAN. */
typedef struct crowd_traits {
    double of[TRAIT_COUNT];
} crowd_traits;

typedef struct crowd_profile {
    char name[40];
    crowd_traits traits;
    const char *mix; /* of other profiles, if it is one */
    bool is_used;
} crowd_profile;

/* What an area says, such as who comes from a start or a source. What it does not say is NAN. */
typedef struct crowd_group {
    crowd_traits traits;
    const char *mix;                      /* of profiles, or NULL */
    double delay, delay_spread, delay_sd; /* of a zone: the wait there */
    double from, until;                   /* when a source runs */
    crowd_limits limits;                  /* of a door */
    size_t count;                         /* of a start */
    int waypoint_count;
    uint8_t routes[MOST_WAYPOINTS + 1]; /* to each waypoint, and then out */
} crowd_group;

/* Where a route leads: to a waypoint, or to some of the exits. */
typedef struct crowd_destination {
    int waypoint; /* its area, or -1 */
    int stream;   /* of those who take the route; NO_STREAM if they have a choice of exits */
    bool exits[MOST_EXITS + 2];
} crowd_destination;

typedef struct crowd_routes {
    int count;
    bool any_choices; /* on a route but the first */
    crowd_destination to[MOST_ROUTES];
} crowd_routes;

/* A measuring line or a door. */
typedef struct crowd_line {
    const ts_area *shape;
    int area;
} crowd_line;

typedef struct crowd_floor {
    int columns,
        rows;        /* with a ring of closed nodes around the map, so all open ones have 8 sides */
    double size;     /* of a node */
    double area;     /* of the nodes from which the goal can be reached */
    bool edge_exits; /* the map marks no exit, so its open edge serves */

    bool coarse;   /* see legacy/legacy.h */
    size_t marked; /* walkers that the map places */

    /* To the goal: 0 on it and INFINITY with no way there. Ground close to a wall counts for more
     * than its length. Crossing has a route for each stream. Leaving has one to any exit, and then
     * one to each waypoint and each list of exits that an area names. */
    float *distance[MOST_ROUTES];
    int route_count;
    crowd_routes routes;
    uint8_t *gap;      /* king's moves to the nearest closed node, up to 255; 0 in one */
    uint8_t *door;     /* which exit the way leads to, numbered in reading order, modulo 256 */
    uint16_t *doorway; /* 1 + the area of the door on the node, or 0; NULL without doors */

    float *clearance; /* from a node's top left corner to the nearest wall, up to FAR_FROM_WALLS */
    float *cost;      /* of a metre on the node; INFINITY where no body fits */
    float *pace;      /* the share of their speed that zones leave walkers; NULL without zones */
    uint8_t *ground;  /* NULL without zones */
    float *stream[MOST_ROUTES];  /* each route as a crowd takes it; or NULL */
    struct crowd_stairs *stairs; /* NULL without storeys; see stairs.h */
    crowd_group *groups;         /* one for each area */
    int area_count;
    int exit_count;
    crowd_exit exits[MOST_EXITS + 1];
    bool has_ledger, has_openings; /* see board.h */
    size_t ledger_offset;
    const char *doubt; /* why the run gets no evacuation time; or NULL */
    crowd_line *lines; /* the measuring lines, and then the doors */
    int line_count, measuring_count;
    bool any_sources, any_delays;
    crowd_profile profiles[MOST_PROFILES];
    int profile_count;
    double widest; /* of bodies; 0 if nobody has a size of its own */

    /* The squares of the density maps, and the floor in sight of each; 0 in a wall. */
    int square_columns, square_rows;
    double square_side;
    float *square_floor;
    float *square_gates; /* with a design code: the x and y of a door's two ends, or NAN */
} crowd_floor;

static inline size_t crowd_node_count(const crowd_floor *floor)
{
    return (size_t)floor->columns * (size_t)floor->rows;
}

/* Places are numbered: the exits, one for any beyond those, and then the areas. */
static inline int crowd_place_of(const crowd_floor *floor, int area)
{
    return floor->exit_count + 1 + area;
}

static inline int crowd_place_count(const crowd_floor *floor)
{
    return crowd_place_of(floor, floor->area_count);
}

static inline const crowd_limits *crowd_limits_of(const crowd_floor *floor, int place)
{
    int area = place - crowd_place_of(floor, 0);
    return area < 0 ? &floor->exits[place].limits : &floor->groups[area].limits;
}

static inline bool crowd_is_limited(const crowd_limits *limits)
{
    return limits->from > 0 || limits->until < INFINITY || limits->rate < INFINITY;
}

static inline size_t crowd_door_grid_count(const crowd_routes *routes)
{
    return routes->any_choices ? (size_t)routes->count : 1;
}

/* A route's grid among `doors`, which lie as the floor's `door` does; NULL if it has no choice. */
static inline uint8_t *crowd_door_grid(const crowd_floor *floor, uint8_t *doors, int route)
{
    return floor->routes.to[route].stream == NO_STREAM
               ? doors + (size_t)route * crowd_node_count(floor)
               : NULL;
}

/* The area that a walker came from, if its field ORIGIN says; otherwise NULL. */
static inline const crowd_group *crowd_origin_of(const crowd_floor *floor, const ts_agent *self)
{
    int origin = (int)crowd_clamp(self->field[ORIGIN], 0, floor->area_count);
    return origin > 0 ? &floor->groups[origin - 1] : NULL;
}

/* Whether a place is within `reach` of the box around a line. */
static inline bool crowd_is_near_line(const ts_area *line, ts_vec at, double reach)
{
    return at.x >= line->least.x - reach && at.x <= line->most.x + reach &&
           at.y >= line->least.y - reach && at.y <= line->most.y + reach;
}

/* Whether walkers are on their way out, each to an exit that it knows. */
static inline bool crowd_tracks_exits(const ts_context *context)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    return p->goal == GOAL_EXIT && !floor->coarse;
}

/* `at` must be in the world. */
static inline size_t crowd_node_at(const crowd_floor *floor, ts_vec at)
{
    return (size_t)((ptrdiff_t)(at.y / floor->size + 1) * floor->columns +
                    (ptrdiff_t)(at.x / floor->size + 1));
}

static inline ts_vec crowd_node_centre(const crowd_floor *floor, size_t node)
{
    /* Nodes are far fewer than 2^32, and a narrow division is several times as quick. */
    uint32_t row = (uint32_t)node / (uint32_t)floor->columns;
    uint32_t column = (uint32_t)node % (uint32_t)floor->columns;
    return (ts_vec){((double)column - 0.5) * floor->size, ((double)row - 0.5) * floor->size, 0};
}

/* No wall is nearer than this. */
static inline double crowd_clearance(const crowd_floor *floor, ts_vec at)
{
    return (floor->gap[crowd_node_at(floor, at)] - 1) * floor->size;
}

/* A floor with the map's walls and exits, and room for its routes. It is one block, for free(). */
crowd_floor *crowd_floor_create(ts_context *context, const crowd_routes *routes, bool coarse,
                                ts_error *error);

/* A node's side if a map cell is cut into so many parts each way, or fewer on a very large map. */
static inline double crowd_part_of_cell(const ts_layout *layout, double parts)
{
    double cells = layout->width * layout->height / (layout->cell * layout->cell);
    return layout->cell / fmax(fmin(parts, floor(sqrt(MOST_FINE_NODES / cells))), 1);
}

#endif
