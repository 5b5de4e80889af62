#include "protocol/frame.h"

#include "io/describe.h"
#include "io/text/json.h"
#include "live/window.h"
#include "protocol/layers.h"
#include "protocol/network_frame.h"
#include "protocol/trace_frame.h"
#include <inttypes.h>
#include <stdlib.h>

enum {
    MOST_STEPS = 9999, /* across a view, so that a coordinate takes four digits */
    DIGITS = 9,
};

/* ---- Agents, as columns ---------------------------------------------------------------------- */

/* The agents in view, and how their lengths become integers. */
typedef struct listing {
    const ts_sprite **sprites;
    size_t count;
    double left, top, scale;
} listing;

typedef enum column {
    ID,
    KIND,
    ACTION,
    X,
    Y,
    HEADING,
    Z,
    PITCH,
    RADIUS,
    GROUP,
} column;

/* A model may hold anything in a field or a velocity, even NAN. */
static int64_t whole(double number)
{
    return fabs(number) < 1e15 ? (int64_t)floor(number) : 0;
}

static int64_t degrees(float radians)
{
    return whole(radians * (180 / TS_PI) + 0.5);
}

static int64_t column_value(const listing *list, const ts_sprite *s, column which)
{
    switch (which) {
    case ID:
        return s->id;
    case KIND:
        return s->kind;
    case ACTION:
        return s->action;
    case X:
        return whole((s->x - list->left) / list->scale);
    case Y:
        return whole((s->y - list->top) / list->scale);
    case HEADING:
        if (s->vx == 0 && s->vy == 0 && s->vz == 0)
            return -1;
        return (degrees(atan2f(s->vy, s->vx)) + 360) % 360;
    case Z:
        return whole(s->z / list->scale);
    case PITCH:
        return degrees(atan2f(s->vz, hypotf(s->vx, s->vy)));
    case RADIUS:
        return s->radius < 0 ? -1 : whole(s->radius / list->scale + 0.5);
    case GROUP:
        return s->group < 0 ? -1 : whole(s->group);
    }
    return 0;
}

static void write_column(ts_packet *message, const listing *list, const char *name, column which)
{
    ts_write_format(message, "\"%s\":[", name);
    for (size_t i = 0; i < list->count; i++)
        ts_write_integer_item(message, column_value(list, list->sprites[i], which));
    ts_write_close(message, "],");
}

static void write_columns(ts_packet *message, const listing *list, const ts_model *model)
{
    ts_write_format(message, "{\"origin\":[%.17g,%.17g],\"scale\":%.17g,", list->left, list->top,
                    list->scale);
    write_column(message, list, "id", ID);
    write_column(message, list, "kind", KIND);
    write_column(message, list, "action", ACTION);
    write_column(message, list, "x", X);
    write_column(message, list, "y", Y);
    write_column(message, list, "heading", HEADING);
    if (model->three_dimensional) {
        write_column(message, list, "z", Z);
        write_column(message, list, "pitch", PITCH);
    }
    if (ts_field_with_role(model, TS_RADIUS) >= 0)
        write_column(message, list, "radius", RADIUS);
    if (ts_field_with_role(model, TS_GROUP) >= 0)
        write_column(message, list, "group", GROUP);
    ts_write_close(message, "}");
}

/* The scale is a power of two and divides the origin, so that panning moves no agent. */
static listing scale_for(ts_rect rect, const ts_layout *layout)
{
    double side = fmax(rect.right - rect.left, rect.bottom - rect.top);
    double scale = exp2(ceil(log2(fmax(side, layout->tile / 1000) / MOST_STEPS)));
    return (listing){.left = floor(rect.left / scale) * scale,
                     .top = floor(rect.top / scale) * scale,
                     .scale = scale};
}

/* Writes null and returns false if there are more than `most`. */
static bool write_agents(ts_packet *message, const ts_snapshot *snapshot, ts_rect rect, size_t most)
{
    listing list = scale_for(rect, &snapshot->layout);
    list.sprites = malloc((most + 1) * sizeof(const ts_sprite *));
    if (!list.sprites) {
        message->failed = true;
        return true;
    }
    ts_sprite_walk walk = ts_sprites_in(snapshot, rect);
    for (const ts_sprite *sprite; list.count <= most && (sprite = ts_next_sprite(&walk));)
        list.sprites[list.count++] = sprite;
    if (list.count <= most)
        write_columns(message, &list, snapshot->model);
    else
        ts_write(message, "null");
    free(list.sprites);
    return list.count <= most;
}

/* Without space, a network decides who is shown. */
static void write_members(ts_packet *message, const ts_snapshot *snapshot,
                          const ts_network_part *part)
{
    const ts_layout *layout = &snapshot->layout;
    const ts_sprite *sprites = snapshot->sprites.data;
    const uint32_t *members = part->members.data;
    listing list = scale_for((ts_rect){0, 0, layout->width, layout->height}, layout);
    list.sprites = malloc((part->member_count + 1) * sizeof(const ts_sprite *));
    message->failed |= !list.sprites;
    for (; list.sprites && list.count < part->member_count; list.count++)
        list.sprites[list.count] = &sprites[members[list.count]];
    write_columns(message, &list, snapshot->model);
    free(list.sprites);
}

/* ---- Selected agents ------------------------------------------------------------------------- */

static void write_member(ts_packet *message, const char *name, double number)
{
    ts_write_key(message, name);
    ts_write_real_item(message, number, DIGITS);
}

static void write_figure(ts_packet *message, const ts_model *model, const ts_figure *figure)
{
    static const char *const shapes[] = {
        [TS_RING] = "ring",   [TS_SEEN] = "seen", [TS_TARGET] = "target",
        [TS_PLACE] = "place", [TS_PATH] = "path", [TS_ARROW] = "arrow",
    };
    if ((unsigned)figure->shape >= (unsigned)TS_COUNT(shapes))
        return;
    ts_write_format(message, "{\"shape\":\"%s\",", shapes[figure->shape]);
    write_member(message, "x", figure->at.x);
    write_member(message, "y", figure->at.y);
    if (model->three_dimensional)
        write_member(message, "z", figure->at.z);
    if (figure->shape == TS_RING || figure->radius > 0)
        write_member(message, "radius", figure->radius);
    if (figure->label) {
        ts_write_key(message, "label");
        ts_write_json(message, ts_json_text(figure->label));
    }
    ts_write_close(message, "},");
}

void ts_write_figures(ts_packet *message, const ts_model *model, const ts_figure *figures,
                      size_t count)
{
    ts_write(message, "[");
    for (size_t i = 0; i < count; i++)
        write_figure(message, model, &figures[i]);
    ts_write_close(message, "]");
}

static void write_vector(ts_packet *message, const char *name, ts_vec vector)
{
    ts_write_format(message, "\"%s\":[", name);
    ts_write_real_item(message, vector.x, DIGITS);
    ts_write_real_item(message, vector.y, DIGITS);
    ts_write_real_item(message, vector.z, DIGITS);
    ts_write_close(message, "],");
}

static void write_patches_under(ts_packet *message, const ts_snapshot *snapshot, ts_vec at)
{
    const ts_model *model = snapshot->model;
    if (model->patch_count == 0)
        return;
    ts_write(message, "\"patches\":{");
    for (int i = 0; i < model->patch_count; i++)
        if (!model->patches[i].hidden)
            write_member(message, model->patches[i].name,
                         ts_patch_copy_at(&snapshot->patches[i], at));
    ts_write_close(message, "},");
}

static void write_detail(ts_packet *message, const ts_snapshot *snapshot, const ts_detail *detail)
{
    const ts_model *model = snapshot->model;
    const ts_agent *agent = &detail->agent;
    ts_write_format(message, "{\"id\":%" PRIu32 ",\"kind\":%d,\"action\":%d,", agent->id,
                    agent->kind, agent->action);
    write_vector(message, "position", agent->position);
    write_vector(message, "velocity", agent->velocity);
    write_patches_under(message, snapshot, agent->position);
    const char *key;
    json_t *value;
    json_object_foreach (detail->acquaintance, key, value) {
        ts_write_key(message, key);
        ts_write_json(message, json_incref(value));
        ts_write(message, ",");
    }
    ts_write(message, "\"fields\":{");
    for (int i = 0; i < model->field_count; i++)
        if (model->fields[i].role != TS_HIDDEN && ts_kind_has_field(model, agent->kind, i))
            write_member(message, model->fields[i].name, agent->field[i]);
    ts_write_close(message, "},\"figures\":");
    ts_write_figures(message, model, detail->figures.data, detail->figure_count);
    ts_write(message, "},");
}

/* ---- Messages -------------------------------------------------------------------------------- */

ts_packet *ts_frame_message(const ts_snapshot *snapshot, const ts_viewport *view, uint64_t number)
{
    ts_packet *message = ts_packet_create();
    if (!message)
        return NULL;
    const ts_model *model = snapshot->model;
    ts_write_format(message,
                    "{\"type\":\"frame\",\"frame\":%" PRIu64 ",\"run\":%" PRIu64
                    ",\"tick\":%" PRIu64 ",\"rate\":%.4g,\"counts\":[",
                    number, snapshot->run, snapshot->now.tick, snapshot->rate);
    for (int kind = 0; kind < model->kind_count; kind++)
        ts_write_integer_item(message, (int64_t)snapshot->counts[kind]);
    ts_write_close(message, "],\"metrics\":");
    ts_write_json(message, ts_describe_metrics(model, snapshot->now.metrics));

    if (snapshot->places) {
        ts_write(message, ",\"places\":");
        ts_write(message, snapshot->places);
    }
    if (snapshot->any_deaths)
        ts_write(message, ",\"any_deaths\":true");

    ts_rect rect = ts_clip_to_world(view->rect, &snapshot->layout);
    ts_write(message, ",\"agents\":");
    const ts_network_part *part = ts_snapshot_part(snapshot, view);
    bool listed = part && model->spaceless;
    bool has_sprites = ts_snapshot_has_sprites(snapshot, rect);
    if (listed)
        write_members(message, snapshot, part);
    else if (has_sprites)
        listed = write_agents(message, snapshot, rect, view->most_agents);
    else
        ts_write(message, "null");
    bool shown = listed || (has_sprites && ts_write_dots(message, snapshot, rect, view->most_dots));
    if (part)
        ts_write_network(message, model, part,
                         view->network_sent == ts_network_mark(snapshot, view));
    if (view->trace != TS_NO_TRACE)
        ts_write_trace(message, snapshot, view);
    ts_write(message, ",\"layers\":");
    ts_write_layers(message, snapshot, view, rect, !shown);

    ts_write(message, ",\"selected\":[");
    for (int i = 0; i < view->selected_count; i++) {
        const ts_detail *detail = ts_snapshot_detail(snapshot, view->selected[i]);
        if (detail)
            write_detail(message, snapshot, detail);
    }
    ts_write_close(message, "]}");
    return ts_packet_finish(message);
}

ts_packet *ts_history_message(const ts_snapshot *snapshot, int keep)
{
    const ts_history *history = &snapshot->history;
    ts_packet *message = ts_packet_create();
    ts_write_format(message, "{\"type\":\"history\",\"run\":%" PRIu64 ",\"keep\":%d,\"ticks\":[",
                    snapshot->run, keep);
    for (int row = keep; row < history->end.count; row++)
        ts_write_integer_item(message, (int64_t)history->rows[row].tick);
    ts_write_close(message, "],\"metrics\":{");
    for (int metric = 0; metric < snapshot->model->metric_count; metric++) {
        ts_write_key(message, snapshot->model->metrics[metric].name);
        ts_write(message, "[");
        for (int row = keep; row < history->end.count; row++)
            ts_write_real_item(message, history->rows[row].metrics[metric], DIGITS);
        ts_write_close(message, "],");
    }
    ts_write_close(message, "}}");
    return ts_packet_finish(message);
}
