/* Where each agent wants to go (equations 4 and 5), and how contacts and the wall get in its way.
 */
#include "pursuit.h"

#include "models/common/numbers.h"

/* The arena's wall, from one agent. */
typedef struct wall {
    ts_vec outward;  /* a unit vector, or zero in the very centre */
    double distance; /* from the agent's centre */
} wall;

/* The nearest agents of one sort, and the sum of their pushes. */
typedef struct pressure {
    ts_neighbour from[MOST_HEEDED];
    int count;
    ts_vec push;
} pressure;

static wall wall_from(const pursuit_params *p, const ts_agent *self)
{
    ts_vec offset = ts_sub(self->position, p->centre);
    double length = ts_length(offset);
    return (wall){ts_scale(offset, length > 0 ? 1 / length : 0), p->arena_radius - length};
}

/* How far from the wall an agent's centre is when the wall stops it. */
static double wall_clearance(const pursuit_params *p, const ts_agent *self)
{
    return p->wall_acts_on == WALL_ON_BODY ? self->field[RADIUS] : 0;
}

/* ---- Wishes ---------------------------------------------------------------------------------- */

static double push_at(const repulsion *law, double distance)
{
    return law->strength * ts_exp(distance * law->decay);
}

static ts_vec wall_push(const pursuit_params *p, const ts_agent *self)
{
    wall near = wall_from(p, self);
    double gap = near.distance - wall_clearance(p, self);
    return ts_scale(near.outward, -push_at(&p->from_wall, gap > 0 ? gap : 0));
}

static inline void feel(ts_context *context, const ts_agent *self, const repulsion *law,
                        pressure *felt)
{
    const pursuit_params *p = context->params;
    ts_query anywhere = {.radius = INFINITY, .kinds = law->kinds};
    felt->count = ts_nearest(context, anywhere, law->heeded, felt->from);
    felt->push = (ts_vec){0, 0, 0};
    for (int i = 0; i < felt->count; i++) {
        double distance = felt->from[i].distance;
        double gap = distance;
        if (p->pushes_between == BETWEEN_EDGES)
            gap = at_least(gap - self->field[RADIUS] - ts_field_of(context, &felt->from[i], RADIUS),
                           0);
        if (distance > 0)
            felt->push =
                ts_add_scaled(felt->push, felt->from[i].offset, -push_at(law, gap) / distance);
    }
}

static bool any_within(const pressure *felt, double distance)
{
    return felt->count > 0 && felt->from[0].distance < distance;
}

static bool find_prey(ts_context *context, ts_neighbour *prey)
{
    const pursuit_params *p = context->params;
    return ts_nearest(context, (ts_query){.radius = INFINITY, .kinds = p->prey}, 1, prey) > 0;
}

/* ---- The body -------------------------------------------------------------------------------- */

static double top_speed(const pursuit_params *p, const ts_agent *self)
{
    if (self->kind != ZOMBIE)
        return p->human_speed;
    return p->zombie_speed + p->zombie_speed_spread * self->field[SPEED_TRAIT];
}

static bool is_on_the_move(const ts_context *context, const ts_neighbour *other)
{
    return ts_field_of(context, other, TICKS_TO_STAND) == 0;
}

static ts_neighbours within_touch(ts_context *context)
{
    const pursuit_params *p = context->params;
    return ts_near(context, (ts_query){.radius = 2 * p->body.max_radius});
}

static double touching_radius(const pursuit_params *p, const ts_agent *self)
{
    double radius = self->field[RADIUS];
    return p->touch_grown ? ts_contractile_grown(&p->body, radius) : radius;
}

static void add_wall(const pursuit_params *p, const ts_agent *self, ts_contacts *contacts)
{
    if (!p->wall_contracts)
        return;
    /* A body that the wall has stopped only just touches it, give or take rounding. */
    wall near = wall_from(p, self);
    double distance = fmax(near.distance, 1e-9);
    if (distance < touching_radius(p, self) + 1e-9)
        ts_contacts_add(contacts, &p->body, ts_scale(near.outward, distance), distance);
}

static bool collide_alone(ts_context *context, ts_agent *self, bool anyone_near)
{
    const pursuit_params *p = context->params;
    ts_contacts contacts = {0};
    if (anyone_near)
        contacts = ts_contacts_find(context, &p->body, touching_radius(p, self), RADIUS,
                                    p->standing_collide ? NULL : is_on_the_move);
    add_wall(p, self, &contacts);
    if (contacts.count == 0)
        return false;
    self->velocity = ts_contractile_escape(context, &p->body, &contacts, top_speed(p, self),
                                           &self->field[RADIUS]);
    return true;
}

static const ts_neighbour *nearest_contact(const ts_context *context, const ts_agent *self,
                                           ts_neighbours near)
{
    const pursuit_params *p = context->params;
    double radius = touching_radius(p, self);
    const ts_neighbour *nearest = NULL;
    for (const ts_neighbour *other = near.at; other < near.at + near.count; other++)
        if (other->distance < radius + ts_field_of(context, other, RADIUS) &&
            (p->standing_collide || is_on_the_move(context, other)) &&
            (!nearest || other->distance < nearest->distance))
            nearest = other;
    return nearest;
}

/* A mutual collision is between two, so only the nearest contact counts. */
static bool collide_mutually(ts_context *context, ts_agent *self, bool anyone_near)
{
    const pursuit_params *p = context->params;
    ts_neighbours near = anyone_near ? within_touch(context) : (ts_neighbours){0};
    if (near.count > 0 && pursuit_answer(context, self, near, top_speed(p, self)))
        return true;
    const ts_neighbour *other = near.count > 0 ? nearest_contact(context, self, near) : NULL;
    if (other) {
        pursuit_stop_short(context, self, ts_scale(other->offset, -1));
        self->field[FOUND] = other->id + 1.0;
        return true;
    }
    ts_contacts contacts = {0};
    add_wall(p, self, &contacts);
    if (contacts.count > 0)
        pursuit_stop_short(context, self, contacts.away);
    return contacts.count > 0;
}

/* If a contact takes up the agent's turn, sets its radius and velocity and returns true. */
static bool collide(ts_context *context, ts_agent *self, bool anyone_near)
{
    const pursuit_params *p = context->params;
    bool collides = p->collisions == COLLISIONS_MUTUAL
                        ? collide_mutually(context, self, anyone_near)
                        : collide_alone(context, self, anyone_near);
    if (collides)
        self->action = COLLIDING;
    return collides;
}

static void run(ts_context *context, ts_agent *self, int action, ts_vec wish)
{
    const pursuit_params *p = context->params;
    double speed = ts_contractile_walk(&p->body, top_speed(p, self), &self->field[RADIUS]);
    double swerve = p->noise * (ts_random(context) - 0.5);
    self->action = action;
    self->velocity = ts_rotate(ts_with_length(wish, speed), swerve);
}

/* One tick's move, cut so that the agent slides along the wall. */
static ts_vec step_inside(const pursuit_params *p, const ts_agent *self)
{
    ts_vec step = ts_scale(self->velocity, p->time_step);
    ts_vec from = ts_sub(self->position, p->centre);
    ts_vec to = ts_add(from, step);
    double farthest = p->arena_radius - wall_clearance(p, self);
    if (ts_dot(to, to) <= farthest * farthest)
        return step;
    return ts_sub(ts_with_length(to, farthest), from);
}

/* ---- The rules ------------------------------------------------------------------------------- */

static void flee(ts_context *context, ts_agent *self)
{
    const pursuit_params *p = context->params;
    pressure humans;
    pressure zombies;
    feel(context, self, &p->from_humans, &humans);
    feel(context, self, &p->from_zombies, &zombies);

    /* The nearest are known by now, which mostly spares the search for contacts. */
    double span = 2 * p->body.max_radius;
    bool anyone_near =
        !p->heeds_everyone || any_within(&humans, span) || any_within(&zombies, span);
    if (collide(context, self, anyone_near))
        return;

    ts_vec wish = ts_add(ts_add(zombies.push, humans.push), wall_push(p, self));
    if (p->pushes_give == PUSHES_POINT)
        wish = ts_sub(ts_add(p->centre, wish), self->position);
    run(context, self, FLEEING, wish);
}

static void chase(ts_context *context, ts_agent *self)
{
    ts_neighbour prey;
    if (collide(context, self, true))
        return;
    if (find_prey(context, &prey))
        run(context, self, CHASING, prey.offset);
    else
        run(context, self, WAITING, (ts_vec){0, 0, 0});
}

/* Biter and victim stand, once both have stepped apart. */
static ts_vec step_after_bite(ts_context *context, ts_agent *self)
{
    const pursuit_params *p = context->params;
    double speed = top_speed(p, self);
    self->velocity = (ts_vec){0, 0, 0};
    if (!pursuit_take_step(context, self, speed) &&
        self->field[TICKS_TO_STAND] == p->contagion_ticks)
        pursuit_answer(context, self, within_touch(context), speed);
    return step_inside(p, self);
}

ts_intent pursuit_move(ts_context *context, ts_agent *self)
{
    const pursuit_params *p = context->params;
    ts_intent standing = {0};
    if (p->collisions == COLLISIONS_MUTUAL && self->field[TICKS_TO_STAND] > 0)
        standing.move = step_after_bite(context, self);
    if (pursuit_sits_out(context, self))
        return standing;
    if (pursuit_take_step(context, self, top_speed(p, self)))
        self->action = COLLIDING;
    else if (self->kind == ZOMBIE)
        chase(context, self);
    else
        flee(context, self);
    /* Member by member: a wide load of what was just stored in pieces would stall. */
    ts_vec step = step_inside(p, self);
    return (ts_intent){.move = {step.x, step.y, 0}};
}

/* ---- Showing them ---------------------------------------------------------------------------- */

static void draw_pressure(ts_context *context, const ts_agent *self, const repulsion *law,
                          const char *label)
{
    pressure felt;
    feel(context, self, law, &felt);
    for (int i = 0; i < felt.count; i++)
        ts_draw(context,
                (ts_figure){.shape = TS_SEEN, .at = ts_add(self->position, felt.from[i].offset)});
    if (felt.count > 0)
        ts_draw(context, (ts_figure){TS_ARROW, felt.push, 0, label});
}

void pursuit_explain(ts_context *context, ts_agent *self)
{
    const pursuit_params *p = context->params;
    ts_neighbour prey;
    if (self->field[TICKS_TO_STAND] > 0)
        return;
    if (self->kind != ZOMBIE) {
        draw_pressure(context, self, &p->from_zombies, "from zombies");
        draw_pressure(context, self, &p->from_humans, "from humans");
        ts_draw(context, (ts_figure){TS_ARROW, wall_push(p, self), 0, "from the wall"});
    } else if (find_prey(context, &prey)) {
        ts_draw(context, (ts_figure){TS_TARGET, ts_add(self->position, prey.offset), 0, "prey"});
        if (p->collisions == COLLISIONS_ONE_SIDED && p->bite_reach == REACH_FULL)
            ts_draw(context, (ts_figure){TS_RING, self->position, 2 * p->body.max_radius, "reach"});
    }
}
