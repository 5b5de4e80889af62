/* The kinds of agent, what each carries, and how one kind becomes another. */
#include "family.h"

#include <string.h>

enum {
    ROTTING_TICKS = 60, /* long enough to be seen, too short to wall off a passage */
};

const ts_kind outbreak_kinds[KIND_COUNT] = {
    [HUMAN] = {"human", "human", "#5ab8ff", 1.4, .solid = true, .mark = 'H'},
    [ZOMBIE] = {"zombie", "zombie", "#ff5c4d", 1.4, .solid = true, .mark = 'Z'},
    [FOOD] = {"food", "food", "#ffd24a", 1.3, .mark = 'F'},
    [WEAPON] = {"weapon", "weapon", "#e8ecf2", 1.5, .mark = 'W'},
    [CORPSE] = {"corpse", "corpse", "#c792ea", 1.3, .solid = true},
    [REMAINS] = {"remains", "corpse", "#8a8f98", 1.1, .solid = true},
    [SPROUT] = {"sprout", "sprout", "#5fbf77", 1, .solid = false},
};

static const char *const temperaments[] = {"unattached", "cautious", "foraging", "fighting", NULL};

const ts_field outbreak_fields[FIELD_COUNT] = {
    [ENERGY] = {"energy", "%", "Sets top speed and strength in a fight.", WALKERS, .shared = true},
    [FULLNESS] = {"fullness", "%", "Falls until the human eats.", .kinds = TS_KIND(HUMAN)},
    [ODDS] = {"odds", NULL, "Its side's share of the strength in its last fight.",
              .kinds = WALKERS},
    [ROUNDS] = {"rounds", NULL, "Shots left.", .kinds = TS_KIND(HUMAN) | TS_KIND(WEAPON)},
    [FAMILY] = {"family", NULL, "The number of its family, or -1.", TS_KIND(HUMAN),
                .role = TS_GROUP},
    [TEMPERAMENT] = {"temperament", NULL, "The priorities of its family.", TS_KIND(HUMAN),
                     .labels = temperaments},
    [NOISE] = {"noise", "units", "How far away a zombie can hear it.", WALKERS, .shared = true},
    [COUNTDOWN] = {"countdown", "ticks", "Until it gives up a hunt, rises, rots away or ripens.",
                   .kinds = TS_KIND(ZOMBIE) | TS_KIND(CORPSE) | TS_KIND(REMAINS) | TS_KIND(SPROUT)},
    [KNOWN_FOOD] = {"known_food", NULL, "Where it last saw food.", TS_KIND(HUMAN),
                    .role = TS_HIDDEN},
    [WAYPOINT] = {"waypoint", NULL, "The next place on its path.", TS_KIND(HUMAN),
                  .role = TS_HIDDEN},
    [GOAL] = {"goal", NULL, "Where it flees to, or expects prey.", WALKERS, .role = TS_HIDDEN},
};

const char *const outbreak_actions[ACTION_COUNT] = {
    [WAITING] = "waiting",
    [BITING] = "biting a human",
    [FEEDING] = "feeding on a corpse",
    [SEPARATING] = "stepping away from a zombie",
    [CHASING] = "chasing a human",
    [SCAVENGING] = "heading for a corpse",
    [HUNTING] = "hunting a human it cannot see",
    [STUCK] = "stuck on a wall",
    [FLOCKING] = "moving with the horde",
    [FOLLOWING_SOUND] = "following the sound of zombies",
    [WANDERING] = "wandering",
    [SHOOTING] = "shooting at a zombie",
    [STRIKING] = "striking a zombie",
    [CHARGING] = "charging a zombie",
    [AVOIDING] = "avoiding a collision",
    [FLEEING] = "running from a zombie",
    [ESCAPING] = "following an escape route",
    [EATING] = "picking up food",
    [FOLLOWING_PATH] = "following a path to food",
    [APPROACHING_FOOD] = "heading for food",
    [ARMING] = "picking up a weapon",
    [APPROACHING_WEAPON] = "heading for a weapon",
    [KEEPING_WITH_FAMILY] = "keeping with its family",
    [REJOINING] = "finding its way back to its family",
    [GROUPING] = "keeping with other humans",
    [SEARCHING] = "searching for food",
    [BITTEN] = "just bitten",
    [DESTROYED] = "just destroyed",
    [RISING] = "about to rise",
    [ROTTING] = "rotting",
    [GROWING] = "growing back",
};

/* Nothing of the old kind carries over, except that a new zombie keeps its momentum. */
void outbreak_become(const outbreak_params *p, ts_agent *self, int kind, int action)
{
    const double countdown[KIND_COUNT] = {
        [CORPSE] = p->rise_delay, [REMAINS] = ROTTING_TICKS, [SPROUT] = p->regrowth};
    self->kind = kind;
    self->action = action;
    memset(self->field, 0, FIELD_COUNT * sizeof self->field[0]);
    self->field[FAMILY] = NO_FAMILY;
    self->field[COUNTDOWN] = countdown[kind];
    self->field[ROUNDS] = kind == WEAPON ? p->rounds : 0;
    self->field[FULLNESS] = kind == HUMAN ? FULL : 0;
    if (TS_KIND(kind) & WALKERS)
        self->field[ENERGY] = FULL;
    else
        self->velocity = (ts_vec){0};
}
