/* A worker has one thread, on which all routines take turns. */
#ifndef TS_PLATFORM_BROWSER_LOOP_H
#define TS_PLATFORM_BROWSER_LOOP_H

/* Gives a turn to each routine that is due. Returns when the next is. */
double ts_loop_turn(void);

/* In place of a wait: the routine whose turn it is has no other for so long, unless it is rung. */
void ts_loop_rest(double seconds);

void ts_loop_ring_all(void);

/* Has this called ten times a second during a long turn, wherever that could be cancelled. It
 * stands for another thread, and may do what one could. */
void ts_loop_interrupt_with(void (*interruption)(void));

#endif
