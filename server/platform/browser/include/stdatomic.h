/*
 * No other thread can raise a flag here. So long work, each time that it looks at the flag which
 * would cancel it, gives the rest of the program the chance to.
 */
#ifndef TS_PLATFORM_BROWSER_STDATOMIC_H
#define TS_PLATFORM_BROWSER_STDATOMIC_H

#include_next <stdatomic.h>

void ts_loop_give_way(void);

#undef atomic_load_explicit
#define atomic_load_explicit(object, order)                                                        \
    (_Generic((object), const atomic_bool * : ts_loop_give_way(), default : (void)0),              \
     __c11_atomic_load(object, order))

#endif
