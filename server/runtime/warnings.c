#include "runtime/warnings.h"

#include <stdarg.h>
#include <stdio.h>

void ts_warn(ts_warnings *warnings, const char *format, ...)
{
    if (warnings->count == TS_MAX_WARNINGS)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warnings->text[warnings->count++], sizeof *warnings->text, format, arguments);
    va_end(arguments);
}
