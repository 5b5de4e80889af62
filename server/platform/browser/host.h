/* What the worker's script, web/wasm, does for the engine. */
#ifndef TS_PLATFORM_BROWSER_HOST_H
#define TS_PLATFORM_BROWSER_HOST_H

#include <stdbool.h>
#include <stddef.h>

double ts_js_seconds(void);
int ts_js_cpu_count(void);
double ts_js_ram_size(void);

/* ---- Other workers. A child knows its parent by TS_PARENT_SOCKET. ---- */

/* Its number, or 0 on failure. */
int ts_js_worker_start(const char *role);

/* Returns as ts_child_end does. */
int ts_js_worker_end(int worker);

/* Whether it has sent something that is unread, or has ended. */
bool ts_js_worker_has_news(int worker);

void ts_js_worker_send(int worker, const void *data, size_t size);

/* Does not wait: it fails unless so much has arrived. */
bool ts_js_worker_receive(int worker, void *data, size_t size);

/* ---- The page ---- */

void ts_js_page_send(const void *piece, size_t size, bool is_last);

/* Whether a command is on its way, which cannot arrive until the engine returns: a `stop`, or else
 * any that needs the world. Asking takes about a millisecond. */
bool ts_js_page_waits(bool with_stop);

/* ---- Readers, which are loaded when first needed ---- */

/* What that reader makes of the bytes, from malloc; or NULL, with the reason in `failure`. */
void *ts_js_read(const char *reader, const void *bytes, size_t size, char *failure, size_t room);

#endif
