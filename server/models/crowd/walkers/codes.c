/*
 * A walker measures the flow through the door that it is in, and across the way beside it. Where
 * that is over the code's, everyone there slows down by the same share. The sources of the values
 * are in docs/models/crowd.md.
 */
#include "models/crowd/walkers/codes.h"

#include "models/crowd/floor/stairs.h"
#include "models/crowd/walkers/passage.h"

#include <tileswarm/cancel.h>

/* People come at a door from all sides and slow down a tick late, so they aim at a share of the
 * code's flow. These are fitted to keep it under the code's. */
#define DOOR_AIM 0.86
#define OPEN_AIM 0.94
#define DOOR_DEPTH 0.6  /* beyond which a door is a corridor */
#define WIDEST_SEEN 2.0 /* in a wider door, a walker does not see everyone */

typedef struct design_code {
    double speed[GROUND_COUNT]; /* m/s */
    double flow[GROUND_COUNT];  /* people a metre and second */
    double margin;              /* the width beside each wall that counts for nothing */
} design_code;

static const design_code codes[] = {
    [IMO] = {{[LEVEL] = 1.2, [STAIRS_DOWN] = 1.0, [STAIRS_UP] = 0.8},
             {[LEVEL] = 1.3, [STAIRS_DOWN] = 1.1, [STAIRS_UP] = 0.88},
             0},
    [SFPE] = {{[LEVEL] = 1.19, [STAIRS_DOWN] = 0.92, [STAIRS_UP] = 0.92},
              {[LEVEL] = 1.3, [STAIRS_DOWN] = 1.01, [STAIRS_UP] = 1.01},
              0.15},
};

static int ground_at(const crowd_floor *floor, size_t node)
{
    return floor->ground ? floor->ground[node] : LEVEL;
}

double crowd_code_speed_on(const crowd_params *p, int ground)
{
    return codes[p->code].speed[ground];
}

double crowd_code_speed(const ts_context *context, size_t node)
{
    const crowd_params *p = context->params;
    return codes[p->code].speed[ground_at(context->prepared, node)];
}

static ts_vec middle_of(const crowd_floor *floor, int column, int row)
{
    return ts_scale((ts_vec){column + 0.5, row + 0.5, 0}, floor->square_side);
}

void crowd_survey_gates(ts_context *context, crowd_floor *floor)
{
    size_t square = 0;
    for (int row = 0; row < floor->square_rows && !ts_cancelled(context); row++) {
        for (int column = 0; column < floor->square_columns; column++, square++) {
            ts_vec at = middle_of(floor, column, row);
            ts_vec ends[2] = {0};
            if (floor->square_floor[square] == 0 || !crowd_find_gate(context, at, ends))
                continue;
            for (size_t i = 0; i < 2; i++) {
                floor->square_gates[4 * square + 2 * i] = (float)(at.x + ends[i].x);
                floor->square_gates[4 * square + 2 * i + 1] = (float)(at.y + ends[i].y);
            }
        }
    }
}

/* The gate of the nearest square that has one and is in sight, as offsets from `at`. */
static bool find_door(const ts_context *context, ts_vec at, ts_vec door[2])
{
    const crowd_floor *floor = context->prepared;
    const float *gate = NULL;
    double least = INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        double x = at.x / floor->square_side + (corner & 1 ? 0.5 : -0.5);
        double y = at.y / floor->square_side + (corner & 2 ? 0.5 : -0.5);
        int column = (int)crowd_clamp(x, 0, floor->square_columns - 1);
        int row = (int)crowd_clamp(y, 0, floor->square_rows - 1);
        size_t square = (size_t)row * (size_t)floor->square_columns + (size_t)column;
        const float *ends = &floor->square_gates[4 * square];
        ts_vec middle = middle_of(floor, column, row);
        double distance = ts_length(ts_sub(middle, at));
        if (!isnan(ends[0]) && distance < least && ts_line_clear(context, at, middle)) {
            least = distance;
            gate = ends;
        }
    }
    for (size_t i = 0; gate && i < 2; i++)
        door[i] = (ts_vec){gate[2 * i] - at.x, gate[2 * i + 1] - at.y, 0};
    return gate != NULL;
}

/* Those who have left by an exit just behind the door are missing from the count, which is scaled
 * up for them. */
static double flow_in_door(const ts_context *context, const ts_agent *self, ts_neighbours near,
                           const ts_vec door[2], double margin)
{
    const crowd_floor *floor = context->prepared;
    ts_vec middle = ts_add_scaled(self->position, ts_add(door[0], door[1]), 0.5);
    double behind = fmin(floor->distance[0][crowd_node_at(floor, middle)], BOX_DEPTH / 2);
    return crowd_flow_in_gate(self, near, door, 2 * margin) * BOX_DEPTH / (BOX_DEPTH / 2 + behind);
}

/* The flow for each metre across the walker's way. */
static double flow_abreast(const ts_context *context, const ts_agent *self, ts_neighbours near,
                           ts_vec heading, double margin)
{
    ts_vec right = crowd_across(heading);
    const double room[] = {crowd_free_width(context, self->position, ts_scale(right, -1)),
                           crowd_free_width(context, self->position, right)};
    double speeds = fabs(ts_dot(self->velocity, heading));
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++) {
        double aside = ts_dot(other->offset, right);
        if (fabs(ts_dot(other->offset, heading)) < BOX_DEPTH / 2 && fabs(aside) < room[aside > 0])
            speeds += fabs(ts_dot(other->velocity, heading));
    }
    int walls = (room[0] < BOX_HALF_WIDTH) + (room[1] < BOX_HALF_WIDTH);
    return speeds / (BOX_DEPTH * fmax(room[0] + room[1] - walls * margin, 0.2));
}

static bool is_between_walls(const ts_context *context, ts_vec at, ts_vec reach)
{
    return !ts_line_clear(context, at, ts_add(at, reach)) &&
           !ts_line_clear(context, at, ts_sub(at, reach));
}

/* Whether the way is no wider than the door, both at the walker and just behind it. */
static bool is_in_corridor(const ts_context *context, const ts_agent *self, const ts_vec door[2],
                           ts_vec heading)
{
    ts_vec behind = ts_add_scaled(self->position, heading, -DOOR_DEPTH);
    ts_vec span = ts_sub(door[1], door[0]);
    ts_vec reach = ts_with_length(span, ts_length(span) + 0.1);
    return ts_line_clear(context, self->position, behind) &&
           is_between_walls(context, self->position, reach) &&
           is_between_walls(context, behind, reach);
}

double crowd_code_pace(ts_context *context, const ts_agent *self, size_t node, ts_vec heading)
{
    const crowd_params *p = context->params;
    const design_code *code = &codes[p->code];
    ts_neighbours near = ts_near(context, (ts_query){.radius = SIGHT});
    ts_vec door[2] = {0};
    double flow = 0;
    if (find_door(context, self->position, door))
        flow = flow_in_door(context, self, near, door, code->margin) /
               (is_in_corridor(context, self, door, heading) ? 1 : DOOR_AIM);
    if (flow == 0 || ts_length(ts_sub(door[1], door[0])) > WIDEST_SEEN)
        flow = fmax(flow, flow_abreast(context, self, near, heading, code->margin) / OPEN_AIM);
    int slope = crowd_slope_at(context->prepared, node, heading);
    double most = code->flow[slope == LEVEL ? ground_at(context->prepared, node) : slope];
    return flow > 0 ? fmax(ts_length(self->velocity), CREEP) * most / flow : INFINITY;
}
