#include "python/hooks.h"

#include "python/survey.h"
#include "runtime/error.h"
#include "world/calls/mistakes.h"

#include <stdlib.h>
#include <string.h>

/* Member by member, since clearing the whole struct first costs as much as a short rule. */
static inline void begin(ts_py_call *call, ts_context *context, ts_agent *agent)
{
    call->context = context;
    call->params = context->params;
    call->layout = context->layout;
    call->memory = context->memory;
    call->agent = agent;
    call->intent = (ts_intent){0};
    call->value = 0;
    call->births = call->waits = 0;
    call->blame = NULL;
    call->child = NULL;
}

/* The engine finishes the phase after a failure, and a rule that has failed once may take seconds
 * to fail again. Relaxed: a late look costs only one more call. */
static inline bool has_failed(const ts_context *context)
{
    return atomic_load_explicit(ts_call_of(context)->space->failed, memory_order_relaxed);
}

static const ts_py_kind *kind_of(const ts_context *context, const ts_agent *agent)
{
    return &ts_py_model_of(context)->kinds[agent->kind];
}

bool ts_py_configure(void *params, ts_layout *layout, ts_error *error, ts_py_rule settings)
{
    ts_error fault = {.status = TS_OK};
    ts_py_extras extras = {.error = &fault};
    ts_py_run(settings, &(ts_py_call){.params = params, .layout = layout, .extras = &extras});
    if (fault.status != TS_OK)
        *error = fault;
    return fault.status == TS_OK;
}

/* ---- Agents ---- */

static double run_for(ts_py_rule rule, ts_context *context, ts_agent *agent, double value)
{
    if (!rule || has_failed(context))
        return 0;
    ts_py_call call;
    begin(&call, context, agent);
    call.value = value;
    ts_py_run(rule, &call);
    return call.value;
}

static void init(ts_context *context, ts_agent *self)
{
    const ts_py_kind *kind = kind_of(context, self);
    memcpy(self->field, kind->initial,
           sizeof(double) * (size_t)ts_py_model_of(context)->table.field_count);
    run_for(kind->setup, context, self, 0);
}

static ts_intent decide(ts_context *context, ts_agent *self)
{
    ts_py_rule rule = kind_of(context, self)->stages[ts_call_of(context)->world->stage];
    ts_py_call call;
    begin(&call, context, self);
    if (rule && !has_failed(context))
        ts_py_run(rule, &call);
    if (call.intent.claim.type != 0 && ts_call_of(context)->removed)
        ts_py_warn_of_claim(&call, "this claim lapses, since its maker dies; to leave something to "
                                   "another agent, change its field, as in `other.x += 1`");
    ts_intent intent = {.claim = call.intent.claim};
    ts_py_put_vector(&intent.move, call.intent.move);
    return intent;
}

static double rule_on_claim(ts_context *context, ts_agent *target, ts_claim claim)
{
    return run_for(kind_of(context, target)->claimed, context, target, claim.value);
}

static void settle(ts_context *context, ts_agent *self, int type, double result)
{
    (void)type;
    run_for(kind_of(context, self)->won, context, self, result);
}

static void receive(ts_context *context, ts_agent *self, const ts_message *message)
{
    ts_py_rule rule = kind_of(context, self)->received;
    ts_py_call call;
    begin(&call, context, self);
    call.message = message;
    if (!rule)
        ts_call_warn(ts_call_of(context), ts_py_model_of(context)->table.kinds[self->kind].name,
                     "a message is lost, since this kind has no `received`");
    else if (!has_failed(context))
        ts_py_run(rule, &call);
}

static void hit_wall(ts_context *context, ts_agent *self, ts_vec normal)
{
    ts_py_call call;
    begin(&call, context, self);
    call.intent.move = normal;
    if (!has_failed(context))
        ts_py_run(kind_of(context, self)->hit_wall, &call);
}

/* ---- Patches ---- */

static void run_on_row(ts_py_rule rule, ts_context *context, const ts_patch_row *row)
{
    ts_py_call call;
    begin(&call, context, NULL);
    call.row = row;
    if (!has_failed(context))
        ts_py_run(rule, &call);
}

static void step_patches(ts_context *context, const ts_patch_row *row)
{
    run_on_row(ts_py_model_of(context)->step_patch, context, row);
}

static void init_patches(ts_context *context)
{
    const ts_py_model *model = ts_py_model_of(context);
    const ts_layout *layout = context->layout;
    ts_patch_row row = {.count = layout->columns, .stride = layout->columns};
    for (int layer = 0; layer < model->table.patch_count; layer++) {
        row.value[layer] = ts_patch_values(context, layer);
        if (!row.value[layer])
            return;
        for (size_t i = 0; i < (size_t)layout->columns * (size_t)layout->rows; i++)
            row.value[layer][i] = model->first_patches[layer];
    }
    for (; model->setup_patch && row.row < layout->rows; row.row++) {
        run_on_row(model->setup_patch, context, &row);
        for (int layer = 0; layer < model->table.patch_count; layer++)
            row.value[layer] += row.stride;
    }
}

/* ---- The whole world ---- */

/* With walls or solid agents a ready-made stage runs as any other. */
static bool guess_matters(const ts_model *table, const ts_layout *layout)
{
    bool obstacles = table->defaults.map;
    for (int kind = 0; kind < table->kind_count; kind++)
        obstacles |= table->kinds[kind].solid;
    return layout->scenario_version <= 2 && layout->arity > 1 && !obstacles;
}

/* Only gives the warnings that hold for this world. */
static void *prepare(ts_context *context, ts_error *error)
{
    const ts_py_model *model = ts_py_model_of(context);
    bool in_turn = context->layout->arity == 1 && ts_call_of(context)->world->ordered;
    if (model->doubts)
        ts_add_warning(context, model->doubts);
    if (model->doubts_unless_in_turn && !in_turn)
        ts_add_warning(context, model->doubts_unless_in_turn);
    const char *by_version =
        context->layout->scenario_version <= 2 ? model->doubts_if_old : model->doubts_if_new;
    if (by_version)
        ts_add_warning(context, by_version);
    if (model->wandering_guess && guess_matters(&model->table, context->layout))
        ts_add_warning(context, model->wandering_guess);
    void *nothing = malloc(1);
    if (!nothing)
        ts_out_of_memory(error);
    return nothing;
}

static bool populate(ts_context *context, ts_error *error)
{
    (void)error;
    const ts_py_model *model = ts_py_model_of(context);
    ts_py_call call;
    begin(&call, context, NULL);
    call.extras = NULL;
    if (!has_failed(context))
        ts_py_run(model->populate, &call);
    for (int kind = 0; kind < model->table.kind_count; kind++)
        ts_scatter(context, kind, context->layout->count[kind]);
    return true;
}

static size_t blackboard_size(const ts_context *context)
{
    return ts_py_model_of(context)->board_words * sizeof(int64_t);
}

static void remember(ts_context *context, const ts_totals *totals, double *memory)
{
    const ts_py_model *model = ts_py_model_of(context);
    if (context->tick == 0)
        memcpy(memory, model->first_memory, sizeof model->first_memory);
    if (context->tick == 0 && model->board_words > 0)
        memcpy(ts_blackboard_edit(context), model->first_board, blackboard_size(context));
    ts_py_call call;
    begin(&call, context, NULL);
    call.memory = memory;
    call.extras = &(ts_py_extras){.totals = totals, .survey = &(ts_py_survey){0}};
    if (model->after_tick)
        ts_py_run(model->after_tick, &call);
    ts_py_end_survey(&call);
    /* The engine asks for the outcome where it cannot fail, so a mistake in it must show here. */
    if (model->outcome)
        ts_py_run(model->outcome, &call);
}

static void measure(ts_context *context, const ts_totals *totals, double *metrics)
{
    const ts_py_model *model = ts_py_model_of(context);
    ts_py_call call;
    begin(&call, context, NULL);
    call.extras = &(ts_py_extras){.totals = totals, .survey = &(ts_py_survey){0}};
    for (int i = 0; i < model->table.metric_count; i++) {
        const ts_py_metric *metric = &model->metrics[i];
        if (metric->rule)
            ts_py_run(metric->rule, &call);
        metrics[i] = metric->rule ? call.value : (double)totals->count[metric->kind];
    }
}

static const char *outcome(const ts_context *context, const ts_totals *totals)
{
    ts_py_call call;
    begin(&call, &ts_call_of(context)->context, NULL);
    call.extras = &(ts_py_extras){.totals = totals};
    call.sentence = NULL;
    ts_py_run(ts_py_model_of(context)->outcome, &call);
    return call.sentence;
}

static void hook_up_kind(ts_py_model *model, int index)
{
    ts_model *table = &model->table;
    const ts_py_kind *kind = &model->kinds[index];
    for (int stage = 0; stage < TS_STAGE_LIMIT; stage++)
        if (kind->stages[stage])
            table->stages[stage] = (ts_stage){table->stages[stage].kinds | TS_KIND(index), decide};
    if (kind->hit_wall)
        table->hit_wall = hit_wall;
    if (kind->received)
        table->receive = receive;
    if (model->claims || kind->claimed || kind->won) {
        table->rule = rule_on_claim;
        table->settle = settle;
    }
}

void ts_py_hook_up(ts_py_model *model)
{
    ts_model *table = &model->table;
    for (int index = 0; index < table->kind_count; index++)
        hook_up_kind(model, index);
    /* The empty set stands for every kind, and saves the engine picking them out. */
    for (int stage = 0; stage < TS_STAGE_LIMIT; stage++)
        if (__builtin_popcount(table->stages[stage].kinds) == table->kind_count)
            table->stages[stage].kinds = 0;
    if (table->kind_count > 0 && !table->stages[0].decide)
        table->stages[0].decide = decide;
    for (int i = 0; i < TS_MAX_MEMORY; i++)
        if (model->after_tick || model->outcome || model->first_memory[i] != 0)
            table->remember = remember;
    if (model->board_words > 0) {
        table->remember = remember;
        table->blackboard_size = blackboard_size;
    }
    table->prepare = prepare;
    table->init = init;
    table->measure = measure;
    table->init_patches = table->patch_count > 0 ? init_patches : NULL;
    table->patch_rules[0] = model->step_patch ? step_patches : NULL;
    table->populate = model->populate ? populate : NULL;
    table->outcome = model->outcome ? outcome : NULL;
}
