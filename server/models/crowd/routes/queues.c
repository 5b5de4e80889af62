/*
 * Ground on which people walk at a third of their speed counts three times its length. Summed along
 * a way through a queue, that is the wait in it, so the shortest way is the quickest: round the
 * outside of a crowded corner, or to another door. The idea is Kretz and others' (2011).
 */
#include "models/crowd/routes/queues.h"

#include "models/crowd/board.h"
#include "models/crowd/measures/density.h"
#include "models/crowd/people/sources.h"
#include "models/crowd/routes/route.h"
#include "models/crowd/routes/stream.h"
#include "models/crowd/routes/travel.h"

#include <string.h>

#define PERIOD 2.0         /* s */
#define NODES_A_PERIOD 5e5 /* a larger floor is searched less often, */
#define LONGEST_PERIOD 8.0 /* down to this */
#define REACH 1.5          /* of a walker's effect on the ground */
#define SOLID_CROWD 1.5F   /* the weight of walkers at which nobody can go faster than they do */
#define NEWS 0.5F          /* the latest survey's share in a loss; the rest steadies the choice */
#define MOST_LOSS 0.97F
#define SLIGHT_LOSS 0.15F /* with none over this, the empty floor's routes serve */

static void survey_walkers(const ts_context *context, const ts_agents *all, crowd_presence *sums)
{
    crowd_clear_presence(context->prepared, all, REACH, sums);
    for (size_t i = 0; i < all->count; i++) {
        if (all->field[STREAM][i] == NO_STREAM)
            continue;
        /* One who is pushed back makes up for one who is pushed on. */
        double loss = crowd_clamp(1 - all->field[HEADWAY][i] / all->field[TOP_SPEED][i], -1, 2);
        crowd_add_presence(context, sums, (ts_vec){all->x[i], all->y[i], 0}, REACH, (float)loss);
    }
}

typedef struct losses {
    crowd_square *squares;
    crowd_presence *sums;
    size_t first, end; /* of the squares that now have any */
    bool any_great;    /* more than slight */
} losses;

static float next_loss(float loss, float now)
{
    return loss + NEWS * (now - loss);
}

static void set_loss(losses *all, size_t square, float loss)
{
    all->squares[square].loss = loss > 1e-3F ? (float)crowd_clamp(loss, 0, MOST_LOSS) : 0;
    all->any_great |= loss > SLIGHT_LOSS;
    if (loss > 1e-3F) {
        all->first = square < all->first ? square : all->first;
        all->end = square >= all->end ? square + 1 : all->end;
    }
}

/* While the losses elsewhere fade, that of a square with people waits in its sums. */
static void set_aside(losses *all, size_t square)
{
    crowd_presence *sum = &all->sums[square];
    if (sum->weight <= 0)
        return;
    float now = sum->value / (sum->weight > SOLID_CROWD ? sum->weight : SOLID_CROWD);
    *sum = (crowd_presence){.weight = -1, .value = next_loss(all->squares[square].loss, now)};
    all->squares[square].loss = 0;
}

static void put_back(losses *all, size_t square)
{
    if (all->sums[square].weight < 0)
        set_loss(all, square, all->sums[square].value);
}

static inline void visit_boxes(const crowd_floor *floor, const ts_agents *walkers, losses *all,
                               void (*visit)(losses *all, size_t square))
{
    for (size_t i = 0; i < crowd_box_count(floor, walkers); i++) {
        crowd_box box = crowd_box_at(floor, walkers, i, REACH);
        for (int row = box.top; row < box.bottom; row++)
            for (int column = box.left; column < box.right; column++)
                visit(all, crowd_square_in(floor, column, row));
    }
}

/* Returns whether any loss is more than slight. */
static bool update_losses(ts_context *context, const ts_agents *walkers, crowd_presence *sums)
{
    const crowd_floor *floor = context->prepared;
    size_t count = crowd_square_count(floor);
    crowd_ledger *ledger = floor->has_ledger ? crowd_ledger_edit(context) : NULL;
    losses all = {crowd_board_squares(floor, ts_blackboard_edit(context)), sums, .first = count};
    visit_boxes(floor, walkers, &all, set_aside);
    size_t end = ledger && ledger->end_of_losses < count ? ledger->end_of_losses : count;
    for (size_t square = ledger ? ledger->first_loss : 0; square < end; square++)
        if (all.squares[square].loss != 0)
            set_loss(&all, square, next_loss(all.squares[square].loss, 0));
    visit_boxes(floor, walkers, &all, put_back);
    if (ledger) {
        ledger->first_loss = all.first;
        ledger->end_of_losses = all.end;
    }
    return all.any_great;
}

/* Along one axis: the squares on either side of a node, and the second one's share. */
typedef struct between {
    size_t square[2];
    float share;
} between;

static between squares_about(const crowd_floor *floor, int node, int count)
{
    double place = crowd_clamp((node - 0.5) * floor->size / floor->square_side - 0.5, 0, count - 1);
    int first = (int)place;
    return (between){{(size_t)first, (size_t)(first + 1 < count ? first + 1 : first)},
                     (float)(place - first)};
}

static float loss_between(const crowd_floor *floor, const crowd_square *squares, between x,
                          between y)
{
    float loss = 0;
    float weights = 1e-6F;
#pragma GCC unroll 4
    for (int corner = 0; corner < 4; corner++) {
        size_t square = y.square[corner / 2] * (size_t)floor->square_columns + x.square[corner % 2];
        float weight = (corner % 2 ? x.share : 1 - x.share) * (corner / 2 ? y.share : 1 - y.share);
        loss += weight * squares[square].loss;
        weights += floor->square_floor[square] > 0 ? weight : 0;
    }
    return loss / weights;
}

static int node_at_square(const crowd_floor *floor, double square)
{
    return (int)crowd_clamp(square * floor->square_side / floor->size, 0, floor->columns);
}

/* Weighs the nodes of a row that have one of these columns of squares to either side. */
static void weigh_nodes(const crowd_floor *floor, const crowd_square *squares,
                        const between *across, int row, int first, int end, float *restrict cost)
{
    between y = squares_about(floor, row, floor->square_rows);
    size_t start = (size_t)row * (size_t)floor->columns;
    int last = node_at_square(floor, end + 2);
    for (int column = node_at_square(floor, first - 1); column < last; column++) {
        size_t node = start + (size_t)column;
        if (floor->cost[node] < INFINITY)
            cost[node] = floor->cost[node] / (1 - loss_between(floor, squares, across[column], y));
    }
}

/* `across` is room for one for each column of nodes. */
static void weigh_ground(const crowd_floor *floor, const crowd_square *squares, between *across,
                         float *cost)
{
    for (int column = 0; column < floor->columns; column++)
        across[column] = squares_about(floor, column, floor->square_columns);
    memcpy(cost, floor->cost, crowd_node_count(floor) * sizeof *cost);
    for (int row = 0; row < floor->rows; row++) {
        between y = squares_about(floor, row, floor->square_rows);
        const crowd_square *above = &squares[crowd_square_in(floor, 0, (int)y.square[0])];
        const crowd_square *below = &squares[crowd_square_in(floor, 0, (int)y.square[1])];
        for (int first = 0, end = 0; first < floor->square_columns; first = ++end) {
            while (end < floor->square_columns && above[end].loss + below[end].loss != 0)
                end++;
            if (end > first)
                weigh_nodes(floor, squares, across, row, first, end, cost);
        }
    }
}

static bool is_due(const ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    double work = (double)crowd_node_count(floor) * floor->route_count / NODES_A_PERIOD;
    double period = crowd_clamp(PERIOD * work, PERIOD, LONGEST_PERIOD);
    return context->tick > 0 && context->tick % crowd_ticks_in(context->params, period) == 0;
}

/* ---- Searching ------------------------------------------------------------------------------- */

/* The memory of a search. */
typedef struct search {
    void *work;
    float *cost, *later; /* `later` and `later_door` are the way once all that is due has opened */
    uint8_t *later_door;
    uint32_t *footholds;      /* room for one for each walker */
    const crowd_bound *bound; /* or NULL */
} search;

static search begin_search(ts_context *context, size_t walkers)
{
    const crowd_floor *floor = context->prepared;
    size_t nodes = crowd_node_count(floor);
    size_t work_size = crowd_travel_work(floor);
    size_t later = floor->has_openings ? nodes : 0;
    char *work = ts_scratch(context, work_size + (nodes + later) * sizeof(float) +
                                         walkers * sizeof(uint32_t) + later);
    if (!work)
        return (search){0};
    float *cost = (float *)(work + work_size);
    uint32_t *footholds = (uint32_t *)(cost + nodes + later);
    return (search){work, cost, cost + nodes, (uint8_t *)(footholds + walkers), footholds, NULL};
}

/* Lets routes through the doors whose access is at most `most`, and through no others. */
static void bar_doors(const ts_context *context, float *cost, int most)
{
    const crowd_floor *floor = context->prepared;
    const crowd_place *places = floor->doorway ? crowd_ledger_of(context)->places : NULL;
    for (size_t node = 0; places && node < crowd_node_count(floor); node++) {
        if (floor->doorway[node] == 0)
            continue;
        if (places[crowd_place_of(floor, floor->doorway[node] - 1)].state.access > most)
            cost[node] = INFINITY;
        else if (cost[node] == INFINITY)
            cost[node] = floor->cost[node];
    }
}

/* The same goes for the exits that the route ends at. */
static void find_way(ts_context *context, const search *s, int route, crowd_way way, int most)
{
    const crowd_floor *floor = context->prepared;
    size_t nodes = crowd_node_count(floor);
    bool is_choosy = floor->has_openings && floor->routes.to[route].waypoint < 0;
    const crowd_place *places = is_choosy ? crowd_ledger_of(context)->places : NULL;
    const float *usual = floor->distance[route];
    for (size_t node = 0; node < nodes; node++) {
        bool is_end =
            usual[node] <= 0 && (!places || places[floor->door[node]].state.access <= most);
        way.distance[node] = is_end ? 0 : INFINITY;
    }
    if (way.door)
        memcpy(way.door, floor->door, nodes);
    bar_doors(context, s->cost, most);
    crowd_spread(context, floor,
                 (crowd_travel){s->cost, way.distance, way.door, s->work, s->bound});
}

static bool any_due(const ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    for (int place = 0; floor->has_openings && place < crowd_place_count(floor); place++)
        if (crowd_ledger_of(context)->places[place].state.access == DUE)
            return true;
    return false;
}

/* Walkers take the ways that are open. Only from where there is none do they go to wait at an exit
 * or a door that will open later. */
static void find_route(ts_context *context, const search *s, int route, crowd_way way)
{
    find_way(context, s, route, way, OPEN);
    if (!any_due(context))
        return;
    find_way(context, s, route, (crowd_way){s->later, NULL, way.door ? s->later_door : NULL}, DUE);
    for (size_t node = 0; node < crowd_node_count(context->prepared); node++) {
        if (way.distance[node] < INFINITY)
            continue;
        way.distance[node] = s->later[node];
        if (way.door)
            way.door[node] = s->later_door[node];
    }
}

/* Walkers only get nearer to their goal, so they never read what lies beyond the farthest of them.
 * That fails if some are yet to come, or change routes at a waypoint. And while anything is closed,
 * the usual ways are no guide to the rest of the floor. */
static bool may_end_early(const ts_context *context)
{
    const crowd_params *p = context->params;
    const crowd_floor *floor = context->prepared;
    for (int route = 0; route < floor->route_count; route++)
        if (floor->routes.to[route].waypoint >= 0)
            return false;
    return p->route_search == AS_NEEDED && !crowd_more_to_come(context) &&
           !(floor->has_openings && crowd_ledger_of(context)->closed > 0);
}

static crowd_bound bound_by_walkers(const ts_context *context, const ts_agents *all, int route,
                                    uint32_t *footholds)
{
    const crowd_floor *floor = context->prepared;
    const float *usual = floor->distance[route];
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        if ((int)crowd_clamp(all->field[ROUTE][i], 0, floor->route_count - 1) != route)
            continue;
        size_t node = crowd_foothold(context, usual, (ts_vec){all->x[i], all->y[i], 0});
        if (usual[node] < INFINITY)
            footholds[count++] = (uint32_t)node;
    }
    return (crowd_bound){footholds, count, usual, crowd_door_grid(floor, floor->door, route)};
}

void crowd_find_detours(ts_context *context)
{
    const crowd_floor *floor = context->prepared;
    search s = crowd_keeps_detours(floor) ? begin_search(context, 0) : (search){0};
    if (!s.work)
        return;
    crowd_ledger *ledger = crowd_ledger_edit(context);
    ledger->detoured = true;
    memcpy(s.cost, floor->cost, crowd_node_count(floor) * sizeof *s.cost);
    for (int route = 0; route < floor->route_count; route++) {
        crowd_way way = crowd_ledger_way(floor, ledger, route);
        find_way(context, &s, route, way, OPEN);
        crowd_find_stream(context, floor, way.distance, way.stream, s.work);
    }
}

void crowd_reroute(ts_context *context, bool at_once)
{
    const crowd_floor *floor = context->prepared;
    bool surveys = crowd_follows_queues(context->params) && is_due(context);
    if (!surveys && !at_once)
        return;
    ts_agents all = ts_everyone(context, 0);
    search s = begin_search(context, all.count);
    crowd_board *board = ts_blackboard_edit(context);
    if (!s.work || !board)
        return;
    crowd_square *squares = crowd_board_squares(floor, board);
    /* The search takes over the sums' memory, which is the smaller. */
    if (surveys)
        survey_walkers(context, &all, s.work);
    board->rerouted = (surveys && update_losses(context, &all, s.work)) ||
                      (floor->has_openings && crowd_ledger_of(context)->closed > 0);
    if (!board->rerouted)
        return;

    weigh_ground(floor, squares, s.work, s.cost);
    crowd_bound bound;
    s.bound = may_end_early(context) ? &bound : NULL;
    for (int route = 0; route < floor->route_count; route++) {
        if (s.bound)
            bound = bound_by_walkers(context, &all, route, s.footholds);
        find_route(context, &s, route, crowd_board_way(floor, board, route));
    }
}
