#include "rules.h"

#include "senses.h"

#define LEAST_STAMINA 0.01

enum {
    CLASH = 1,
};

/* ---- Traits ---- */

static double vary(ts_context *context, double mean, double spread)
{
    return mean * (1 + spread * (2 * ts_random(context) - 1));
}

/* Varies the part above `least`, in steps that keep a quick exponent quick. */
static double vary_exponent(ts_context *context, double mean, double least)
{
    const scent_params *p = context->params;
    double change = vary(context, mean - least, p->spread) - (mean - least);
    return fmax(mean + round(change / SCENT_QUICK_EXPONENT) * SCENT_QUICK_EXPONENT, least);
}

static void become_zombie(ts_context *context, ts_agent *self)
{
    const scent_params *p = context->params;
    self->kind = ZOMBIE;
    self->field[SPEED] = vary(context, p->zombie_speed, p->speed_spread);
    self->field[NOSE] = vary_exponent(context, p->nose, 1);
}

void scent_init(ts_context *context, ts_agent *self)
{
    const scent_params *p = context->params;
    if (self->kind == ZOMBIE) {
        self->field[POINTS] = vary(context, p->zombie_points, p->spread);
        become_zombie(context, self);
        return;
    }
    self->field[POINTS] = vary(context, p->human_points, p->spread);
    self->field[SPEED] = vary(context, p->human_speed, p->speed_spread);
    self->field[SMELL] = vary(context, 1, p->spread);
    self->field[EYE] = vary_exponent(context, p->eye, 0);
    self->field[STAMINA] = self->field[EFFORT] = 1;
}

/* ---- Moving ---- */

/* The strategies know of no walls, so whoever meets one slides along it. */
static ts_vec walk(const ts_context *context, ts_agent *self, ts_vec direction, double speed)
{
    ts_vec move = ts_with_length(direction, speed);
    ts_vec across = {move.x, 0, 0};
    ts_vec down = {0, move.y, 0};
    bool flat = fabs(move.x) >= fabs(move.y);
    const ts_vec tries[] = {move, flat ? across : down, flat ? down : across};
    self->velocity = (ts_vec){0, 0, 0};
    for (int i = 0; i < TS_COUNT(tries); i++) {
        if (ts_line_clear(context, self->position, ts_add(self->position, tries[i]))) {
            self->velocity = tries[i];
            break;
        }
    }
    return self->velocity;
}

static bool find_victim(ts_context *context, ts_neighbour *victim)
{
    const scent_params *p = context->params;
    return ts_nearest(context, (ts_query){p->reach, .kinds = TS_KIND(HUMAN)}, 1, victim) > 0;
}

static ts_intent zombie_decide(ts_context *context, ts_agent *self)
{
    ts_neighbour victim;
    if (find_victim(context, &victim)) {
        self->action = CLASHING;
        return (ts_intent){.claim = {CLASH, self->field[POINTS], victim.slot}};
    }
    ts_vec uphill = scent_gradient(context, self);
    self->action = ts_length(uphill) > 0 ? SNIFFING : STANDING;
    return (ts_intent){.move = walk(context, self, uphill, self->field[SPEED])};
}

typedef struct wishes {
    ts_vec w1; /* towards weak zombies, and away from strong ones */
    ts_vec w2; /* towards strong humans, and away from weak ones */
} wishes;

static wishes wishes_of(ts_context *context, const ts_agent *self)
{
    const scent_params *p = context->params;
    ts_vec w1 = ts_scale(scent_advantage(context, self, ZOMBIE), p->p1);
    if (p->p1 == 1) /* surveying the humans is most of the work, and would count for nothing */
        return (wishes){.w1 = w1};
    ts_vec w2 = ts_scale(scent_advantage(context, self, HUMAN), p->p1 - 1);
    return (wishes){w1, w2};
}

/* a, from 0 to 2: higher when the two wishes agree, and lower when stamina is short. */
static double effort(const scent_params *p, double beta, double stamina)
{
    double a1 = beta - p->p2 * (beta - 0.5) * (beta - 0.5) + p->p2 / 4;
    double a2 = 1 / (ts_pow(stamina, p->p3) + 1);
    return 2 * fabs(a1 - a2);
}

static ts_intent human_decide(ts_context *context, ts_agent *self)
{
    const scent_params *p = context->params;
    double *field = self->field;
    wishes wish = wishes_of(context, self);
    ts_vec w = ts_add(wish.w1, wish.w2);
    double by_zombies = ts_length(wish.w1);
    double by_humans = ts_length(wish.w2);
    if (ts_length(w) > 0) {
        self->action = by_zombies >= by_humans ? WEIGHING_ZOMBIES : WEIGHING_HUMANS;
        field[BETA] = ts_length(w) / (by_zombies + by_humans);
        field[EFFORT] = effort(p, field[BETA], field[STAMINA]);
    } else {
        self->action = STANDING;
        field[BETA] = field[EFFORT] = 0;
    }
    field[STAMINA] = fmax(field[STAMINA] - p->p3 / 100 * (field[EFFORT] - 1), LEAST_STAMINA);
    return (ts_intent){.move = walk(context, self, w, field[SPEED] * field[EFFORT])};
}

ts_intent scent_decide(ts_context *context, ts_agent *self)
{
    return self->kind == ZOMBIE ? zombie_decide(context, self) : human_decide(context, self);
}

/* ---- Clashing ---- */

/* Returns the zombie's margin. A beaten human turns, and keeps its battle points. */
double scent_rule(ts_context *context, ts_agent *human, ts_claim claim)
{
    double margin = claim.value - human->field[POINTS];
    human->action = CLASHING;
    if (margin > 0) {
        ts_record_death(context);
        become_zombie(context, human);
    }
    return margin;
}

void scent_settle(ts_context *context, ts_agent *zombie, int type, double result)
{
    (void)zombie;
    (void)type;
    if (result < 0) {
        ts_record_death(context);
        ts_remove(context);
    }
}

void scent_explain(ts_context *context, ts_agent *self)
{
    const scent_params *p = context->params;
    if (self->kind == ZOMBIE) {
        ts_draw(context, (ts_figure){TS_RING, self->position, p->reach, "reach"});
        ts_draw(context, (ts_figure){TS_ARROW, scent_gradient(context, self), 0, "smell"});
        return;
    }
    wishes wish = wishes_of(context, self);
    ts_draw(context, (ts_figure){TS_ARROW, wish.w1, 0, "w1: zombies"});
    ts_draw(context, (ts_figure){TS_ARROW, wish.w2, 0, "w2: humans"});
}
