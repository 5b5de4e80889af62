/* The page of a world that Python holds: a server on threads of its own, on this machine alone. */
#ifndef TS_PYTHON_PAGE_H
#define TS_PYTHON_PAGE_H

#include "python/world.h"

/* Moves the world into a served simulation. If the port cannot be had, nothing changes. */
bool ts_py_page_open(ts_py_world *handle, int port, ts_error *error);
void ts_py_page_close(struct ts_py_page *page); /* NULL is allowed */

/* {"address", "token"} */
json_t *ts_py_page_link(const struct ts_py_page *page);

/* Runs `visit` on the simulation's thread, between ticks. */
bool ts_py_page_visit(struct ts_py_page *page, void (*visit)(ts_simulation *, void *),
                      void *argument, ts_error *error);

/* From any thread: gives up the tick in hand. */
void ts_py_page_cancel(struct ts_py_page *page);

#endif
