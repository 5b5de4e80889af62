# What the WebAssembly engine needs in order to load a user's model; see web/wasm/model.ts.

SITE_SOURCES += $(patsubst %,server/python/%.c,call hooks services social survey table)

# A C plugin brings its own copy of the rest of the C library. LLVM calls the second line by itself.
SITE_EXPORTS += calloc realloc aligned_alloc posix_memalign \
    fmod fmax memcpy memmove memset __multi3
