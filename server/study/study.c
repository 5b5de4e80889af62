#include "study/study.h"

#include <stdarg.h>
#include <stdio.h>

void ts_study_note(const ts_study_options *options, const char *format, ...)
{
    if (!options->on_note)
        return;
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    options->on_note(options->observer, text);
}

/* The flag publishes nothing but itself. */
bool ts_study_is_stopped(const ts_study_options *options)
{
    return options->stop && atomic_load_explicit(options->stop, memory_order_relaxed);
}
