/* Exporting a world of the package. For any thread. */
#ifndef TS_PYTHON_EXPORT_H
#define TS_PYTHON_EXPORT_H

#include "io/exhibit.h"

/* Has Python compile a model to WebAssembly, and refuses one that is not Python's. It needs no
 * owner. */
ts_compile_model ts_py_compile;

/* How Python hands over the result. */
TS_API bool ts_py_copy_bytes(ts_bytes *copy, const char *data, size_t size, ts_error *error);

#endif
