#include "io/maps/dxf/layers.h"

#include "io/text/json.h"
#include "runtime/error.h"
#include "runtime/spelling.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char *const role_names[] = {NULL, "wall", "obstacle", "floor", "exit", "start"};

typedef struct telling_word {
    const char *word;
    ts_layer_role role;
} telling_word;

/* As JuPedSim's drawings name theirs. */
static const telling_word simulators_words[] = {
    {"walkablearea", TS_LAYER_FLOOR},
    {"obstacles", TS_LAYER_OBSTACLE},
    {"exits", TS_LAYER_EXIT},
    {"distributions", TS_LAYER_START},
    {0},
};

/* An architect's layer of exits holds signs, and one of floors holds finishes. */
static const telling_word architects_words[] = {
    {"wall", TS_LAYER_WALL},
    {"wand", TS_LAYER_WALL},
    {"wände", TS_LAYER_WALL},
    {"mur", TS_LAYER_WALL},
    {"pared", TS_LAYER_WALL},
    {"glaz", TS_LAYER_WALL},
    {"window", TS_LAYER_WALL},
    {"fenster", TS_LAYER_WALL},
    {"column", TS_LAYER_OBSTACLE},
    {"-col", TS_LAYER_OBSTACLE},
    {0},
};

static ts_dxf_layer *first_layer(const ts_dxf *drawing)
{
    return TS_ITEMS(ts_dxf_layer, drawing->layers);
}

static ts_dxf_layer *past_layers(const ts_dxf *drawing)
{
    return first_layer(drawing) + TS_ITEM_COUNT(ts_dxf_layer, drawing->layers);
}

/* Whether any layer then has the role `needed`. */
static bool guess_by(ts_dxf *drawing, const telling_word *words, int needed)
{
    bool found = false;
    for (ts_dxf_layer *layer = first_layer(drawing); layer < past_layers(drawing); layer++) {
        const telling_word *telling = words;
        while (telling->word && !strcasestr(layer->name, telling->word))
            telling++;
        layer->role = layer->paths > 0 && !layer->hidden ? (int)telling->role : TS_LAYER_UNUSED;
        found |= layer->role == needed;
    }
    return found;
}

static void guess(ts_dxf *drawing, ts_warnings *warnings)
{
    static const telling_word any_word[] = {{"", TS_LAYER_WALL}, {0}};
    if (guess_by(drawing, simulators_words, TS_LAYER_FLOOR) ||
        guess_by(drawing, architects_words, TS_LAYER_WALL))
        ts_warn(warnings, "The drawing's layers were chosen by their names. 'map info' lists them, "
                          "and map_layers chooses others.");
    else if (guess_by(drawing, any_word, TS_LAYER_WALL))
        ts_warn(warnings, "All of the drawing's visible layers were taken for walls. 'map info' "
                          "lists them, and map_layers chooses others.");
}

static char *trimmed(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

static bool find_role(const char *name, int *role, ts_error *error)
{
    ts_spelling spelling = {.word = name};
    for (*role = TS_LAYER_WALL; *role < TS_COUNT(role_names); ++*role) {
        if (strcasecmp(name, role_names[*role]) == 0)
            return true;
        ts_spelling_offer(&spelling, role_names[*role]);
    }
    return ts_refuse(error, "map_layers", "a layer has no role \"%.40s\"; %s", name,
                     ts_spelling_hint(&spelling));
}

/* One item of a choice: a name, and perhaps a colon and a role. */
static bool choose(ts_dxf *drawing, char *item, ts_error *error)
{
    int role = TS_LAYER_WALL;
    char *colon = strrchr(item, ':');
    if (colon)
        *colon = '\0';
    if (colon && !find_role(trimmed(colon + 1), &role, error))
        return false;
    ts_spelling spelling = {.word = trimmed(item)};
    for (ts_dxf_layer *layer = first_layer(drawing); layer < past_layers(drawing); layer++) {
        if (strcasecmp(layer->name, spelling.word) == 0) {
            layer->role = role;
            return true;
        }
        if (layer->paths > 0)
            ts_spelling_offer(&spelling, layer->name);
    }
    return ts_refuse(error, "map_layers", "the drawing has no layer \"%.64s\"; %s", spelling.word,
                     ts_spelling_hint(&spelling));
}

bool ts_dxf_choose_layers(ts_dxf *drawing, const char *choice, ts_warnings *warnings,
                          ts_error *error)
{
    if (!*choice)
        guess(drawing, warnings);
    for (const char *at = choice; *(at += strspn(at, " ,;")); at += strcspn(at, ",;")) {
        char item[300];
        snprintf(item, sizeof item, "%.*s", (int)strcspn(at, ",;"), at);
        if (!choose(drawing, item, error))
            return false;
    }
    return true;
}

json_t *ts_dxf_layers_json(const ts_dxf *drawing)
{
    json_t *list = json_array();
    for (ts_dxf_layer *layer = first_layer(drawing); layer < past_layers(drawing); layer++) {
        if (layer->paths + layer->unread > 0)
            ts_json_push(&list,
                         json_pack("{so sI ss?}", "name", ts_json_text(layer->name), "shapes",
                                   (json_int_t)layer->paths, "role", role_names[layer->role]));
    }
    return list;
}
