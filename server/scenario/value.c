#include "scenario/value.h"

#include "runtime/number.h"
#include "runtime/spelling.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_TEXT = 65536,
};

static int choice_count(const ts_param *param)
{
    int count = 0;
    while (param->choices[count])
        count++;
    return count;
}

static bool refuse_choice(const ts_param *param, const char *found, ts_error *error)
{
    ts_spelling spelling = {.word = ""};
    for (int i = 0; param->choices[i]; i++)
        ts_spelling_offer(&spelling, param->choices[i]);
    return ts_refuse(error, param->name, "%s must be one of %s, not %s", param->name,
                     spelling.names, found);
}

static bool refuse_number(const ts_param *param, const char *found, ts_error *error)
{
    ts_digits min = ts_number_format(param->min);
    ts_digits max = ts_number_format(param->max);
    char range[96] = "";
    if (isfinite(param->min) && isfinite(param->max))
        snprintf(range, sizeof range, " from %s to %s", min.text, max.text);
    else if (isfinite(param->min))
        snprintf(range, sizeof range, " of at least %s", min.text);
    else if (isfinite(param->max))
        snprintf(range, sizeof range, " of at most %s", max.text);
    return ts_refuse(error, param->name, "%s must be a %s%s, not %s", param->name,
                     param->type == TS_INTEGER ? "whole number" : "number", range, found);
}

bool ts_value_refuse(const ts_param *param, const char *found, ts_error *error)
{
    switch (param->type) {
    case TS_BOOLEAN:
        return ts_refuse(error, param->name, "%s must be true or false, not %s", param->name,
                         found);
    case TS_CHOICE:
        return refuse_choice(param, found, error);
    case TS_TEXT:
        return ts_refuse(error, param->name, "%s must be text of at most %d bytes, not %s",
                         param->name, MAX_TEXT, found);
    default:
        return refuse_number(param, found, error);
    }
}

static bool number_allowed(const ts_param *param, double number)
{
    if (!isfinite(number) || (param->type != TS_REAL && number != floor(number)))
        return false;
    if (param->type == TS_BOOLEAN)
        return number == 0 || number == 1;
    if (param->type == TS_CHOICE)
        return number >= 0 && number < choice_count(param);
    return number >= param->min && number <= param->max;
}

bool ts_value_check(const ts_param *param, ts_value value, ts_error *error)
{
    if (param->type != TS_TEXT)
        return number_allowed(param, value.number) ||
               ts_value_refuse(param, ts_number_format(value.number).text, error);
    if (!value.text)
        return ts_value_refuse(param, "a number", error);
    return strlen(value.text) <= MAX_TEXT || ts_value_refuse(param, "a longer one", error);
}

static bool parse_name(const char *const *names, const char *text, double *index)
{
    for (int i = 0; names[i]; i++) {
        if (strcasecmp(names[i], text) == 0) {
            *index = i;
            return true;
        }
    }
    return false;
}

static bool parse_boolean(const char *text, double *number)
{
    static const char *const pairs[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};
    if (!parse_name(pairs, text, number))
        return false;
    *number = fmod(*number, 2);
    return true;
}

static bool parse_number(const ts_param *param, const char *text, double *number)
{
    if (param->type == TS_BOOLEAN)
        return parse_boolean(text, number);
    if (param->type == TS_CHOICE)
        return parse_name(param->choices, text, number);
    return ts_number_parse(text, number) && number_allowed(param, *number);
}

bool ts_value_parse(const ts_param *param, const char *text, ts_value *value, ts_error *error)
{
    if (param->type == TS_TEXT) {
        *value = (ts_value){.text = text};
        return ts_value_check(param, *value, error);
    }
    *value = (ts_value){0};
    if (parse_number(param, text, &value->number))
        return true;
    char found[72];
    snprintf(found, sizeof found, "\"%.64s\"", text);
    return ts_value_refuse(param, found, error);
}
