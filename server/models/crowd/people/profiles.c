#include "models/crowd/people/profiles.h"

#include "models/crowd/floor/lists.h"
#include "models/crowd/floor/properties.h"
#include "models/crowd/legacy/legacy.h"

#include <stdio.h>
#include <string.h>

typedef struct trait_key {
    const char *name;
    double least, most;
} trait_key;

static const trait_key keys[TRAIT_COUNT] = {
    [MEAN_LEVEL_SPEED] = {"speed", 0.05, 10}, [SPEED_SPREAD] = {"speed_spread", 0, 0.9},
    [SPEED_SD] = {"speed_sd", 0, 2},          [MEAN_SPEED_DOWN] = {"speed_down", 0.05, 10},
    [MEAN_SPEED_UP] = {"speed_up", 0.05, 10}, [SIZE] = {"size", 0.25, 1},
};

/* The population groups of IMO MSC.1/Circ.1533. Its speeds are even between a least and a most,
 * which lie a quarter to either side of these. */
static const struct {
    const char *name;
    double level, down, up;
} imo_groups[] = {
    {"imo-young-female", 1.24, 0.75, 0.63},      {"imo-middle-female", 0.95, 0.65, 0.59},
    {"imo-old-female", 0.75, 0.6, 0.49},         {"imo-impaired-female-1", 0.57, 0.45, 0.37},
    {"imo-impaired-female-2", 0.49, 0.39, 0.31}, {"imo-young-male", 1.48, 1.01, 0.67},
    {"imo-middle-male", 1.295, 0.855, 0.63},     {"imo-old-male", 1.12, 0.67, 0.51},
    {"imo-impaired-male-1", 0.85, 0.51, 0.39},   {"imo-impaired-male-2", 0.73, 0.44, 0.33},
};

static const char *const imo_mixes[][2] = {
    {"imo-crew", "imo-young-female, imo-young-male"},
    {"imo-passengers",
     "imo-young-female 7, imo-middle-female 7, imo-old-female 16, imo-impaired-female-1 10, "
     "imo-impaired-female-2 10, imo-young-male 7, imo-middle-male 7, imo-old-male 16, "
     "imo-impaired-male-1 10, imo-impaired-male-2 10"},
};

static const crowd_traits unsaid = {{NAN, NAN, NAN, NAN, NAN, NAN}};

/* ---- Reading --------------------------------------------------------------------------------- */

static int find_profile(const crowd_floor *floor, crowd_word name)
{
    for (int i = 0; i < floor->profile_count; i++)
        if (crowd_word_is_key(name, floor->profiles[i].name))
            return i;
    return -1;
}

static crowd_profile *add_profile(crowd_floor *floor, crowd_word name)
{
    crowd_profile *profile = &floor->profiles[floor->profile_count++];
    *profile = (crowd_profile){.traits = unsaid};
    snprintf(profile->name, sizeof profile->name, "%.*s", name.length, name.text);
    return profile;
}

static void add_built_in(crowd_floor *floor)
{
    for (int i = 0; i < TS_COUNT(imo_groups); i++) {
        const char *name = imo_groups[i].name;
        double *of = add_profile(floor, crowd_next_word(&name, ""))->traits.of;
        of[MEAN_LEVEL_SPEED] = imo_groups[i].level;
        of[SPEED_SPREAD] = 0.25;
        of[MEAN_SPEED_DOWN] = imo_groups[i].down;
        of[MEAN_SPEED_UP] = imo_groups[i].up;
    }
    for (int i = 0; i < TS_COUNT(imo_mixes); i++) {
        const char *name = imo_mixes[i][0];
        add_profile(floor, crowd_next_word(&name, ""))->mix = imo_mixes[i][1];
    }
}

/* Such as "speed 0.7". */
static bool read_trait(const char **rest, crowd_profile *profile, ts_error *error)
{
    crowd_word key = crowd_next_word(rest, " =,;\n");
    *rest += strspn(*rest, " =");
    crowd_word value = crowd_next_word(rest, " ,;\n");
    for (int i = 0; i < TRAIT_COUNT; i++) {
        if (!crowd_word_is_key(key, keys[i].name))
            continue;
        double number = profile->traits.of[i] = crowd_word_number(value);
        return (number >= keys[i].least && number <= keys[i].most) ||
               ts_refuse(error, "profiles",
                         "%s of profile \"%s\" must be a number from %g to %g, not \"%.*s\"",
                         keys[i].name, profile->name, keys[i].least, keys[i].most, SHOWN(value));
    }
    return ts_refuse(error, "profiles",
                     "profile \"%s\" has \"%.*s\"; choose from: speed, speed_spread, speed_sd, "
                     "speed_down, speed_up, size",
                     profile->name, SHOWN(key));
}

static bool read_own_profiles(const char *rest, crowd_floor *floor, ts_error *error)
{
    crowd_profile *profile = NULL;
    int most = floor->profile_count + MOST_OWN_PROFILES;
    while (crowd_more_words(&rest)) {
        bool is_name = rest[strcspn(rest, ":,;\n")] == ':';
        if (profile && !is_name) {
            if (!read_trait(&rest, profile, error))
                return false;
            continue;
        }
        crowd_word name = crowd_next_word(&rest, ":,;\n");
        if (!is_name || name.length == 0 || name.length >= (int)sizeof profile->name ||
            memchr(name.text, ' ', (size_t)name.length))
            return ts_refuse(error, "profiles",
                             "\"%.*s\" is not one short word and a colon; write profiles as in "
                             "\"child: speed 1.1, size 0.3; frail: speed 0.7\"",
                             SHOWN(name));
        if (find_profile(floor, name) >= 0)
            return ts_refuse(error, "profiles", "two profiles are named \"%.*s\"", SHOWN(name));
        if (floor->profile_count == most)
            return ts_refuse(error, "profiles", "there may be at most %d profiles",
                             MOST_OWN_PROFILES);
        profile = add_profile(floor, name);
    }
    return true;
}

/* One entry of a mix, such as "child 20". Either part may be wrong: -1 and NAN. */
typedef struct share {
    crowd_word name;
    int profile;
    double weight;
} share;

static share next_share(const crowd_floor *floor, const char **rest)
{
    crowd_word entry = crowd_next_word(rest, ",;\n");
    crowd_word name = {entry.text, (int)strcspn(entry.text, " :,;\t\r\n")};
    crowd_word weight = {name.text + name.length, entry.length - name.length};
    while (weight.length > 0 && strchr(" :\t", *weight.text))
        weight = (crowd_word){weight.text + 1, weight.length - 1};
    weight.length -= weight.length > 1 && weight.text[weight.length - 1] == '%';
    return (share){name, find_profile(floor, name),
                   weight.length > 0 ? crowd_word_number(weight) : 1};
}

static bool check_mix(crowd_floor *floor, const char *rest, const char *key, ts_error *error)
{
    while (crowd_more_words(&rest)) {
        share next = next_share(floor, &rest);
        if (next.profile < 0)
            return ts_refuse(error, key,
                             "there is no profile \"%.*s\"; define it in profiles, or use one such "
                             "as imo-passengers or imo-crew",
                             SHOWN(next.name));
        if (!(next.weight > 0 && next.weight < INFINITY))
            return ts_refuse(error, key,
                             "the share of profile \"%.*s\" must be a number above 0, as in "
                             "\"adult 80, child 20\"",
                             SHOWN(next.name));
        floor->profiles[next.profile].is_used = true;
    }
    return true;
}

static bool check_traits(const ts_context *context, crowd_floor *floor, const crowd_traits *traits,
                         const char *name, ts_error *error)
{
    const crowd_params *p = context->params;
    if (traits->of[MEAN_LEVEL_SPEED] > p->speed_limit)
        return ts_refuse(error, "speed",
                         "\"%.60s\" has a speed of %g m/s, and may be at most 2 m/s faster than "
                         "the scenario; raise speed",
                         name, traits->of[MEAN_LEVEL_SPEED]);
    if (isnan(traits->of[SIZE]))
        return true;
    floor->widest = fmax(fmax(floor->widest, traits->of[SIZE]), USUAL_SIZE);
    return p->walker == TIME_GAP ||
           ts_refuse(error, "walker", "\"%.60s\" has a size, which needs walker=time-gap", name);
}

static bool read_area(const ts_context *context, crowd_floor *floor, int index, ts_error *error)
{
    const ts_area *area = ts_area_at(context, index);
    crowd_group *group = &floor->groups[index];
    group->traits = unsaid;
    for (int i = 0; i < (crowd_is_old(context) ? MEAN_SPEED_DOWN : TRAIT_COUNT); i++) {
        crowd_property wanted = {keys[i].name, &group->traits.of[i], keys[i].least, keys[i].most};
        if (!crowd_read_property(area, wanted, error))
            return false;
    }
    group->mix = crowd_is_old(context) ? NULL : ts_area_text(area, "profile");
    return check_traits(context, floor, &group->traits, area->name, error) &&
           (!group->mix || check_mix(floor, group->mix, "map", error));
}

static void warn_if_unused(ts_context *context, const crowd_profile *profile)
{
    char sentence[160];
    snprintf(sentence, sizeof sentence,
             "nobody has the profile \"%s\": name it in the scenario's profile, or in that of a "
             "start or a source",
             profile->name);
    if (!profile->is_used)
        ts_add_warning(context, sentence);
}

bool crowd_read_profiles(ts_context *context, crowd_floor *floor, ts_error *error)
{
    const crowd_params *p = context->params;
    add_built_in(floor);
    int first_own = floor->profile_count;
    if (!read_own_profiles(p->profiles, floor, error) ||
        !check_mix(floor, p->profile, "profile", error))
        return false;
    for (int i = 0; i < floor->area_count; i++)
        if (crowd_holds_people(ts_area_at(context, i)) && !read_area(context, floor, i, error))
            return false;
    for (int i = first_own; i < floor->profile_count; i++) {
        const crowd_profile *profile = &floor->profiles[i];
        if (!check_traits(context, floor, &profile->traits, profile->name, error))
            return false;
        warn_if_unused(context, profile);
    }
    return true;
}

/* ---- Drawing --------------------------------------------------------------------------------- */

/* NULL for an empty mix. */
static const crowd_profile *draw_from(ts_context *context, const char *rest)
{
    const crowd_floor *floor = context->prepared;
    const crowd_profile *drawn = NULL;
    double weights = 0;
    while (crowd_more_words(&rest)) {
        share next = next_share(floor, &rest);
        weights += next.weight;
        if (!drawn || ts_random(context) * weights < next.weight)
            drawn = &floor->profiles[next.profile];
    }
    return drawn;
}

crowd_traits crowd_draw_traits(ts_context *context, const crowd_group *group)
{
    const crowd_params *p = context->params;
    const crowd_profile *profile =
        draw_from(context, group && group->mix ? group->mix : p->profile);
    if (profile && profile->mix)
        profile = draw_from(context, profile->mix);
    crowd_traits traits = profile ? profile->traits : unsaid;
    for (int i = 0; group && i < TRAIT_COUNT; i++)
        if (!isnan(group->traits.of[i]))
            traits.of[i] = group->traits.of[i];
    return traits;
}
