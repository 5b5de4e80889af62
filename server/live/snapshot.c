#include "live/snapshot.h"

#include "io/places.h"
#include "live/acquaintance.h"
#include "platform/clock.h"
#include <stdlib.h>
#include <string.h>

enum {
    LAYER_SIDE = 96,
    LOAD_PLANES = 3,
    MOST_GATHERED = 20000, /* agents that rank 0 copies whatever the views show */
};

/* ---- Wishes ---------------------------------------------------------------------------------- */

static int wished_index(const ts_wishes *wishes, uint32_t id)
{
    for (int i = 0; i < wishes->selected_count; i++)
        if (wishes->selected[i] == id)
            return i;
    return -1;
}

static uint32_t layers_shown(const ts_viewport *view, const ts_model *model)
{
    uint32_t layers = 0;
    for (int i = 0; i < model->layer_count && i < TS_MAX_SAMPLED; i++)
        if (ts_viewport_shows(view, model->layers[i].name))
            layers |= 1U << i;
    return layers;
}

ts_layer_name ts_patch_layer_name(const ts_patch *patch)
{
    ts_layer_name name;
    snprintf(name.text, sizeof name.text, "patch:%s", patch->name);
    return name;
}

/* The inspector tells what a selected agent stands on. */
static uint32_t patches_shown(const ts_viewport *view, const ts_model *model)
{
    uint32_t patches = 0;
    for (int i = 0; i < model->patch_count; i++)
        if (!model->patches[i].hidden &&
            (view->selected_count > 0 ||
             ts_viewport_shows(view, ts_patch_layer_name(&model->patches[i]).text)))
            patches |= 1U << i;
    return patches;
}

static int missing_agents(const ts_wishes *wishes, const ts_viewport *view)
{
    int missing = 0;
    for (int i = 0; i < view->selected_count; i++)
        missing += wished_index(wishes, view->selected[i]) < 0;
    return missing;
}

static bool has_network(const ts_model *model)
{
    return model->social || model->linked_by;
}

static ts_outlook outlook_of(const ts_viewport *view, const ts_model *model)
{
    return model->spaceless ? (ts_outlook){.around = view->around}
                            : (ts_outlook){.rect = view->rect};
}

static bool same_rect(ts_rect a, ts_rect b)
{
    return a.left == b.left && a.top == b.top && a.right == b.right && a.bottom == b.bottom;
}

static ts_framing framing_of(const ts_viewport *view)
{
    return (ts_framing){view->rect,
                        view->most_dots > view->most_agents ? view->most_dots : view->most_agents};
}

static bool is_framed(const ts_wishes *wishes, const ts_viewport *view)
{
    ts_framing own = framing_of(view);
    for (int i = 0; i < wishes->framing_count; i++)
        if (same_rect(wishes->framings[i].rect, own.rect) && wishes->framings[i].most >= own.most)
            return true;
    return false;
}

static int outlook_index(const ts_wishes *wishes, const ts_viewport *view, const ts_model *model)
{
    ts_outlook own = outlook_of(view, model);
    for (int i = 0; i < wishes->outlook_count; i++) {
        ts_outlook it = wishes->outlooks[i];
        if (it.around == own.around && same_rect(it.rect, own.rect))
            return i;
    }
    return -1;
}

static bool misses_outlook(const ts_wishes *wishes, const ts_viewport *view, const ts_model *model)
{
    return view->network && has_network(model) && outlook_index(wishes, view, model) < 0;
}

bool ts_wishes_add(ts_wishes *wishes, const ts_viewport *view, const ts_model *model)
{
    bool new_outlook = misses_outlook(wishes, view, model);
    if (wishes->selected_count + missing_agents(wishes, view) > TS_MAX_DETAILS ||
        wishes->outlook_count + new_outlook > TS_MAX_OUTLOOKS)
        return false;
    if (new_outlook)
        wishes->outlooks[wishes->outlook_count++] = outlook_of(view, model);
    if (!is_framed(wishes, view) && wishes->framing_count < TS_MAX_OUTLOOKS)
        wishes->framings[wishes->framing_count++] = framing_of(view);
    wishes->trace |= view->trace != TS_NO_TRACE;
    for (int i = 0; i < view->selected_count; i++)
        if (wished_index(wishes, view->selected[i]) < 0)
            wishes->selected[wishes->selected_count++] = view->selected[i];
    wishes->deaths |= ts_viewport_shows(view, "deaths");
    wishes->tiles |= ts_viewport_shows(view, "tiles");
    wishes->layers |= layers_shown(view, model);
    wishes->patches |= patches_shown(view, model);
    return true;
}

bool ts_wishes_cover(const ts_wishes *wishes, const ts_viewport *view, const ts_model *model)
{
    return missing_agents(wishes, view) == 0 && !(layers_shown(view, model) & ~wishes->layers) &&
           !misses_outlook(wishes, view, model) && (wishes->trace || view->trace == TS_NO_TRACE) &&
           !(patches_shown(view, model) & ~wishes->patches) &&
           (!wishes->in_closeups || is_framed(wishes, view)) &&
           (wishes->deaths || !ts_viewport_shows(view, "deaths")) &&
           (wishes->tiles || !ts_viewport_shows(view, "tiles"));
}

/* ---- Agents ---------------------------------------------------------------------------------- */

static bool copy_agents(ts_snapshot *snapshot, const ts_world *world)
{
    int tiles = ts_world_tile_count(world);
    ts_sprite *sprites =
        ts_buffer_reserve(&snapshot->sprites, ts_world_population(world) * sizeof *sprites);
    uint32_t *starts =
        ts_buffer_reserve(&snapshot->tile_starts, ((size_t)tiles + 1) * sizeof *starts);
    if (!sprites || !starts)
        return false;
    uint32_t count = 0;
    for (int tile = 0; tile < tiles; tile++) {
        starts[tile] = count;
        ts_agents agents = ts_world_agents(world, tile);
        ts_make_sprites(snapshot->model, &agents, sprites + count);
        count += (uint32_t)agents.count;
    }
    starts[tiles] = count;
    return true;
}

/* A view of a network chooses its agents from among all. */
static bool needs_closeups(const ts_snapshot *snapshot, const ts_simulation *simulation)
{
    size_t most = simulation->options.cluster ? MOST_GATHERED : TS_MAX_AGENTS;
    return ts_world_population(simulation->world) > most && snapshot->wishes.outlook_count == 0;
}

static bool copy_closeups(ts_snapshot *snapshot, const ts_world *world)
{
    ts_buffer_free(&snapshot->sprites);
    ts_buffer_free(&snapshot->tile_starts);
    for (int i = 0; i < snapshot->wishes.framing_count; i++)
        if (!ts_closeup_take(&snapshot->closeups[i], world, snapshot->wishes.framings[i]))
            return false;
    return true;
}

const ts_closeup *ts_snapshot_closeup(const ts_snapshot *snapshot, ts_rect rect)
{
    const ts_closeup *best = NULL;
    for (int i = 0; i < snapshot->wishes.framing_count; i++)
        if (same_rect(snapshot->closeups[i].rect, rect) && (!best || best->crowded))
            best = &snapshot->closeups[i];
    return best;
}

bool ts_snapshot_has_sprites(const ts_snapshot *snapshot, ts_rect rect)
{
    if (!snapshot->wishes.in_closeups)
        return true;
    const ts_closeup *closeup = ts_snapshot_closeup(snapshot, rect);
    return closeup && !closeup->crowded;
}

static bool copy_detail(ts_detail *detail, ts_world *world, uint32_t id)
{
    detail->found = ts_world_find(world, id, &detail->agent);
    detail->figure_count = 0;
    json_decref(detail->acquaintance);
    detail->acquaintance = NULL;
    if (!detail->found)
        return true;
    ts_drawing drawing;
    ts_error error;
    if (!ts_world_explain(world, id, &drawing, &error))
        return false;
    size_t count = drawing.count < TS_MAX_FIGURES ? drawing.count : TS_MAX_FIGURES;
    ts_figure *figures = ts_buffer_reserve(&detail->figures, count * sizeof *figures);
    if (!figures)
        return false;
    /* Sight lines are what a crowd has too many of, so the rest get their places first. */
    size_t others = 0;
    for (size_t i = 0; i < drawing.count; i++)
        others += drawing.at[i].shape != TS_SEEN;
    size_t lines = count > others ? count - others : 0;
    for (size_t i = 0; i < drawing.count && detail->figure_count < count; i++) {
        if (drawing.at[i].shape == TS_SEEN && lines == 0)
            continue;
        lines -= drawing.at[i].shape == TS_SEEN;
        figures[detail->figure_count++] = drawing.at[i];
    }
    return true;
}

static bool copy_details(ts_snapshot *snapshot, ts_world *world)
{
    for (int i = 0; i < snapshot->wishes.selected_count; i++)
        if (!copy_detail(&snapshot->details[i], world, snapshot->wishes.selected[i]))
            return false;
    return true;
}

const ts_detail *ts_snapshot_detail(const ts_snapshot *snapshot, uint32_t id)
{
    int index = wished_index(&snapshot->wishes, id);
    return index >= 0 && snapshot->details[index].found ? &snapshot->details[index] : NULL;
}

/* ---- Links ----------------------------------------------------------------------------------- */

/* After the agents and the details. */
static bool copy_networks(ts_snapshot *snapshot, const ts_world *world)
{
    const ts_wishes *wishes = &snapshot->wishes;
    const ts_model *model = snapshot->model;
    if (!has_network(model) || wishes->outlook_count + wishes->selected_count == 0)
        return true;
    ts_network_source source = {world, model, &snapshot->kin, snapshot->sprites.data,
                                ts_world_population(world)};
    bool sound = !model->linked_by || ts_kin_find(&snapshot->kin, world);
    for (int i = 0; sound && i < wishes->outlook_count; i++)
        sound = ts_network_part_take(&snapshot->parts[i], &source, wishes->outlooks[i]);
    for (int i = 0; sound && i < wishes->selected_count; i++) {
        ts_detail *detail = &snapshot->details[i];
        if (detail->found) {
            detail->acquaintance = ts_acquaintance_json(&source, detail->agent.id);
            sound = detail->acquaintance != NULL;
        }
    }
    return sound;
}

const ts_network_part *ts_snapshot_part(const ts_snapshot *snapshot, const ts_viewport *view)
{
    int index = view->network ? outlook_index(&snapshot->wishes, view, snapshot->model) : -1;
    return index >= 0 ? &snapshot->parts[index] : NULL;
}

/* ---- Layers ---------------------------------------------------------------------------------- */

static bool has_any(const ts_raster *deaths)
{
    const float *counts = deaths->values.data;
    for (int i = 0; i < deaths->side * deaths->side; i++)
        if (counts[i] > 0)
            return true;
    return false;
}

static bool copy_deaths(ts_raster *copy, const ts_raster *deaths)
{
    float *counts = ts_raster_shape(copy, deaths->side, deaths->cell, 1);
    if (counts)
        memcpy(counts, deaths->values.data, sizeof *counts * (size_t)(deaths->side * deaths->side));
    return counts;
}

static bool copy_tiles(ts_snapshot *snapshot, const ts_world *world)
{
    int tiles = ts_world_tile_count(world);
    bool traced = snapshot->wishes.trace;
    float *loads = ts_raster_shape(&snapshot->tiles, snapshot->layout.arity, snapshot->layout.tile,
                                   LOAD_PLANES + (traced ? TS_TRAFFIC_PLANES : 0));
    for (int tile = 0; loads && tile < tiles; tile++) {
        ts_tile_load load = ts_world_tile_load(world, tile);
        loads[tile] = (float)load.agents;
        loads[tiles + tile] = (float)load.gathered;
        loads[2 * tiles + tile] = (float)load.messages;
    }
    snapshot->reach = ts_world_reach(world);
    return loads && (!traced || ts_trace_copy_take(&snapshot->trace, world,
                                                   loads + (ptrdiff_t)LOAD_PLANES * tiles));
}

static bool sample_layer(ts_sampled_layer *layer, int index, ts_simulation *simulation)
{
    const ts_state *state = &simulation->state;
    double began = ts_clock_seconds();
    if (ts_is_fresh(&layer->freshness, state))
        return true;

    const ts_layout *layout = ts_world_layout(simulation->world);
    double cell = layout->arity * layout->tile / LAYER_SIDE;
    float *values = ts_raster_shape(&layer->raster, LAYER_SIDE, cell, 1);
    double *exact = malloc(sizeof *exact * LAYER_SIDE * LAYER_SIDE);
    ts_error error;
    bool sampled =
        values && exact && ts_world_sample(simulation->world, index, LAYER_SIDE, exact, &error);
    for (int i = 0; sampled && i < LAYER_SIDE * LAYER_SIDE; i++)
        values[i] = (float)exact[i];
    free(exact);
    layer->freshness = sampled ? ts_fresh_since(began, state) : (ts_freshness){0};
    return sampled;
}

static bool sample_layers(ts_snapshot *snapshot, ts_simulation *simulation)
{
    for (int i = 0; i < snapshot->model->layer_count && i < TS_MAX_SAMPLED; i++)
        if ((snapshot->wishes.layers >> i & 1) &&
            !sample_layer(&snapshot->layers[i], i, simulation))
            return false;
    for (int i = 0; i < snapshot->model->patch_count; i++)
        if ((snapshot->wishes.patches >> i & 1) &&
            !ts_patch_copy_take(&snapshot->patches[i], i, simulation))
            return false;
    return true;
}

/* ---- The whole ------------------------------------------------------------------------------- */

static bool copy_places(ts_snapshot *snapshot, const ts_world *world)
{
    json_t *places = ts_has_places(world) ? ts_describe_places(world) : NULL;
    free(snapshot->places);
    snapshot->places = places ? json_dumps(places, JSON_COMPACT | JSON_REAL_PRECISION(6)) : NULL;
    json_decref(places);
    return snapshot->places || !ts_has_places(world);
}

static bool copy_world(ts_snapshot *snapshot, ts_simulation *simulation)
{
    ts_error error;
    const ts_history_row *now = ts_simulation_measure(simulation, &error);
    if (!now)
        return false;
    ts_world *world = simulation->world;
    bool is_current = snapshot->taken && snapshot->version == simulation->state.version;
    bool in_closeups = snapshot->wishes.in_closeups = needs_closeups(snapshot, simulation);
    snapshot->run = simulation->state.run;
    snapshot->version = simulation->state.version;
    snapshot->model = ts_scenario_model(simulation->scenario);
    snapshot->layout = *ts_world_layout(world);
    snapshot->now = *now;
    snapshot->any_deaths = has_any(&simulation->deaths);
    memcpy(snapshot->counts, ts_world_totals(world)->count, sizeof snapshot->counts);
    ts_history_copy(&snapshot->history, &simulation->history);
    bool has_agents = is_current && snapshot->tile_starts.data;
    return (in_closeups ? copy_closeups(snapshot, world)
                        : has_agents || copy_agents(snapshot, world)) &&
           (is_current || copy_places(snapshot, world)) && copy_details(snapshot, world) &&
           copy_networks(snapshot, world) &&
           (!snapshot->wishes.deaths || copy_deaths(&snapshot->deaths, &simulation->deaths)) &&
           (!(snapshot->wishes.tiles || snapshot->wishes.trace) || copy_tiles(snapshot, world));
}

void ts_snapshot_take(ts_snapshot *snapshot, ts_simulation *simulation)
{
    double began = ts_thread_seconds();
    bool copied = copy_world(snapshot, simulation);
    snapshot->cost = ts_thread_seconds() - began;
    snapshot->taken = copied && sample_layers(snapshot, simulation);
}

void ts_snapshot_free(ts_snapshot *snapshot)
{
    free(snapshot->places);
    ts_buffer_free(&snapshot->sprites);
    ts_buffer_free(&snapshot->tile_starts);
    ts_buffer_free(&snapshot->deaths.values);
    ts_buffer_free(&snapshot->tiles.values);
    for (int i = 0; i < TS_MAX_SAMPLED; i++)
        ts_buffer_free(&snapshot->layers[i].raster.values);
    for (int i = 0; i < TS_MAX_PATCHES; i++)
        ts_buffer_free(&snapshot->patches[i].values);
    for (int i = 0; i < TS_MAX_DETAILS; i++) {
        ts_buffer_free(&snapshot->details[i].figures);
        json_decref(snapshot->details[i].acquaintance);
    }
    for (int i = 0; i < TS_MAX_OUTLOOKS; i++) {
        ts_network_part_free(&snapshot->parts[i]);
        ts_closeup_free(&snapshot->closeups[i]);
    }
    ts_kin_free(&snapshot->kin);
    ts_trace_copy_free(&snapshot->trace);
}
