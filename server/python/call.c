#include "python/call.h"

#include "world/calls/mistakes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SMALLEST_BLOCK = 64 << 10,
    MOST_BYTES = 1 << 30, /* for the lists of one call */
};

typedef struct ts_py_block {
    struct ts_py_block *older;
    size_t total; /* of this one and all before it */
    int64_t words[];
} ts_py_block;

int64_t ts_py_offset(const char *member)
{
#define IN(base, type, name)                                                                       \
    {                                                                                              \
#base "." #name, offsetof(type, name)                                                      \
    }
    static const struct {
        const char *member;
        size_t offset;
    } offsets[] = {
        IN(call, ts_py_call, context),
        IN(call, ts_py_call, params),
        IN(call, ts_py_call, layout),
        IN(call, ts_py_call, memory),
        IN(call, ts_py_call, agent),
        IN(call, ts_py_call, child),
        IN(call, ts_py_call, row),
        IN(call, ts_py_call, message),
        IN(call, ts_py_call, value),
        IN(call, ts_py_call, births),
        IN(call, ts_py_call, waits),
        IN(call, ts_py_call, blame),
        IN(layout, ts_layout, scenario_version),
        IN(layout, ts_layout, diffuses_to_eight),
        IN(call, ts_py_call, sentence),
        {"call.move", offsetof(ts_py_call, intent.move)},
        IN(context, ts_context, tick),
        IN(agent, ts_agent, id),
        IN(agent, ts_agent, kind),
        IN(agent, ts_agent, action),
        IN(agent, ts_agent, position),
        IN(agent, ts_agent, velocity),
        IN(agent, ts_agent, field),
        IN(layout, ts_layout, size),
        IN(layout, ts_layout, size_y),
        IN(layout, ts_layout, range),
        IN(layout, ts_layout, max_move),
        IN(layout, ts_layout, spot),
        IN(layout, ts_layout, pace),
        IN(layout, ts_layout, tick_seconds),
        IN(layout, ts_layout, width),
        IN(layout, ts_layout, height),
        IN(layout, ts_layout, cell),
        IN(layout, ts_layout, tile),
        IN(layout, ts_layout, count),
        IN(layout, ts_layout, capacity),
        IN(layout, ts_layout, patch),
        IN(layout, ts_layout, patch_reach),
        IN(layout, ts_layout, diffusion),
        IN(layout, ts_layout, decay),
        IN(message, ts_message, value),
        IN(message, ts_message, from),
        IN(message, ts_message, to),
        IN(message, ts_message, returned),
        IN(row, ts_patch_row, column),
        IN(row, ts_patch_row, row),
        IN(row, ts_patch_row, count),
        IN(row, ts_patch_row, stride),
        IN(row, ts_patch_row, old),
        IN(row, ts_patch_row, wall),
        IN(row, ts_patch_row, value),
    };
    for (int i = 0; i < TS_COUNT(offsets); i++)
        if (strcmp(offsets[i].member, member) == 0)
            return (int64_t)offsets[i].offset;
    return -1;
}

/* With as many digits as show that it is not whole. */
static size_t write_number(char text[32], double number)
{
    int length = snprintf(text, 32, "%.9g", number);
    if (number != floor(number) && !strpbrk(text, ".,en"))
        length = snprintf(text, 32, "%.17g", number);
    return (size_t)length;
}

/* From the colon that follows "FILE:LINE". */
static const char *after_place(const char *sentence)
{
    for (const char *at = strstr(sentence, ": "); at; at = strstr(at + 1, ": "))
        if (at > sentence && at[-1] >= '0' && at[-1] <= '9')
            return at;
    return sentence;
}

void ts_py_fail(ts_py_call *call, const char *sentence, double a, double b, double c)
{
    const double numbers[] = {a, b, c};
    char text[440];
    size_t size = 0;
    if (call->blame) {
        size = strnlen(call->blame, sizeof text / 2);
        memcpy(text, call->blame, size);
        sentence = after_place(sentence);
    }
    for (int used = 0; *sentence && size < sizeof text - 32; sentence++) {
        if (*sentence == 1 && used < TS_COUNT(numbers))
            size += write_number(text + size, numbers[used++]);
        else
            text[size++] = *sentence;
    }
    text[size] = '\0';

    if (!call->context) {
        ts_fail(call->extras->error, TS_BAD_INPUT, "%s", text);
        return;
    }
    ts_workspace *space = ts_call_of(call->context)->space;
    unsigned long long tick = call->context->tick;
    if (call->agent)
        ts_give_up(space, "%s (agent %u, tick %llu)", text, call->agent->id, tick);
    else
        ts_give_up(space, "%s (tick %llu)", text, tick);
    call->child = NULL;
}

void ts_py_warn_of_claim(const ts_py_call *call, const char *sentence)
{
    ts_call_warn(ts_call_of(call->context), call->claim_place, sentence);
}

void ts_py_give_warning(ts_py_call *call, const char *place, const char *sentence)
{
    ts_call *engine = ts_call_of(call->context);
    ts_call_warn(engine, call->blame ? call->blame : place, sentence);
    if (!engine->tile && engine->purpose != TS_FOR_PATCHES) /* it is the environment's call */
        ts_collect_warning(engine->world, false);
}

void ts_py_give_birth(ts_py_call *call)
{
    ts_spawn(call->context, call->child, call->room->child_offset);
    call->child = NULL;
}

/* ---- Lists ---- */

static bool add_block(ts_py_call *call, size_t least)
{
    ts_py_room *room = call->room;
    size_t before = room->blocks ? room->blocks->total : 0;
    size_t size = least > SMALLEST_BLOCK ? least : SMALLEST_BLOCK;
    ts_py_block *block = size <= MOST_BYTES - before ? malloc(sizeof *block + size) : NULL;
    if (!block) {
        ts_py_fail(call, "the lists that one call of a rule makes take too much memory", 0, 0, 0);
        return false;
    }
    block->older = room->blocks;
    block->total = before + size;
    room->blocks = block;
    room->next = (char *)block->words;
    room->left = size;
    return true;
}

static inline void *take(ts_py_call *call, size_t size)
{
    ts_py_room *room = call->room;
    if (size > room->left && !add_block(call, size))
        return NULL;
    room->next += size;
    room->left -= size;
    return room->next - size;
}

void ts_py_free_blocks(ts_py_room *room)
{
    while (room->blocks) {
        ts_py_block *older = room->blocks->older;
        free(room->blocks);
        room->blocks = older;
    }
}

ts_py_list *ts_py_list_of(ts_py_call *call, size_t length, size_t item_size)
{
    ts_py_list *list = take(call, sizeof *list + length * item_size);
    if (list)
        *list = (ts_py_list){list + 1, (int64_t)length, (int64_t)length};
    return list;
}

ts_py_list *ts_py_new_list(ts_py_call *call)
{
    return ts_py_list_of(call, 0, 0);
}

ts_py_list *ts_py_grow_list(ts_py_call *call, ts_py_list *list, int64_t words)
{
    /* Items of no words, such as None, take room too, so that every list has a limit. */
    size_t item_size = sizeof(int64_t) * (size_t)(words > 0 ? words : 1);
    int64_t capacity = list->capacity < 4 ? 8 : 2 * list->capacity;
    void *data = take(call, (size_t)capacity * item_size);
    if (!data)
        return NULL;
    list->data = memcpy(data, list->data, (size_t)list->length * item_size);
    list->capacity = capacity;
    return list;
}
