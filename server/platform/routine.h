/* Work in the background, done a turn at a time. Here a routine has a thread of its own, and in a
 * browser the event loop gives it its turns. So a turn must not wait for another routine. */
#ifndef TS_PLATFORM_ROUTINE_H
#define TS_PLATFORM_ROUTINE_H

/* Returns when the next is due, by ts_clock_seconds: perhaps INFINITY, or one of these. */
typedef double ts_routine_turn(void *argument);

#define TS_AT_ONCE 0.0
#define TS_NEVER_AGAIN (-1.0)

typedef struct ts_routine ts_routine;

/* NULL, with errno set, on failure. `name` is as for ts_thread_start. */
ts_routine *ts_routine_start(const char *name, ts_routine_turn *turn, void *argument);

/* Brings a turn on at once, which sees all that was written before. For any thread. */
void ts_routine_ring(ts_routine *routine);

/* Waits for its last turn, and frees it. NULL is allowed. */
void ts_routine_join(ts_routine *routine);

#endif
