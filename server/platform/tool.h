/* Running another program, such as a compiler. For any thread. */
#ifndef TS_PLATFORM_TOOL_H
#define TS_PLATFORM_TOOL_H

/* Finds the first word in PATH, and waits for it. The words end in NULL. All that it prints goes to
 * stderr. Returns 0 if it succeeded; -1, with errno set, if it could not start; and otherwise 1. */
int ts_tool_run(const char *const *words);

#endif
