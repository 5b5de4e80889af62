#include "cli/export/c_source.h"

#include "cli/console.h"
#include "cli/export/imports.h"
#include "io/plugin.h"
#include "platform/library.h"
#include "platform/tool.h"
#include "runtime/error.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

#define HEADER "include/tileswarm/model.h"
#define NEEDS_CC "a plugin's source needs a C compiler; on Debian or Ubuntu: apt install gcc"
#define NEEDS_EMCC                                                                                 \
    "exporting a C plugin needs Emscripten; on Debian or Ubuntu: apt install emscripten"

enum {
    LARGEST_FILE = 256 << 20,
};

/* What the engine and web/wasm/model.ts give a plugin, besides the ts_ functions. */
static const char SUPPLIED[] = " malloc calloc realloc aligned_alloc posix_memalign free abort "
                               "__assert_fail emscripten_memcpy_big fd_write fd_seek fd_close ";

/* Those whose results differ from one C library to another. Most have a form with f for floats. */
static const char INEXACT[] = " sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh "
                              "sincos exp exp2 expm1 log log2 log10 log1p pow cbrt hypot erf erfc "
                              "lgamma tgamma ";

/* ---- A temporary folder, and the compilers that work in it ---- */

typedef struct workshop {
    char folder[PATH_MAX - 16];
    char entry[PATH_MAX], object[PATH_MAX], product[PATH_MAX];
    char headers[PATH_MAX];
} workshop;

/* They lie in the Python package, or else beside the folder that holds the program. */
static bool find_headers(char path[static PATH_MAX], ts_error *error)
{
    if (!ts_find_module(HEADER, path) && !ts_find_module("../" HEADER, path))
        return ts_fail(error, TS_FAILED,
                       "a plugin's source needs " HEADER ", which is not beside "
                       "this program; `make install` puts it there");
    path[strlen(path) - strlen("/tileswarm/model.h")] = '\0';
    return true;
}

static bool open_workshop(workshop *w, ts_error *error)
{
    const char *temporary = getenv("TMPDIR");
    temporary = temporary && *temporary ? temporary : "/tmp";
    if (!find_headers(w->headers, error))
        return false;
    snprintf(w->folder, sizeof w->folder, "%s/tileswarm-XXXXXX", temporary);
    if (!mkdtemp(w->folder))
        return ts_fail(error, TS_FAILED, "no folder can be made in %s: %s", temporary,
                       strerror(errno));
    stpcpy(stpcpy(w->entry, w->folder), "/entry.c");
    stpcpy(stpcpy(w->object, w->folder), "/model.o");
    stpcpy(stpcpy(w->product, w->folder), "/model.wasm");
    return true;
}

static void close_workshop(const workshop *w)
{
    unlink(w->entry);
    unlink(w->object);
    unlink(w->product);
    rmdir(w->folder);
}

static bool run(const char *const *words, const char *if_missing, ts_error *error)
{
    int status = ts_tool_run(words);
    if (status < 0)
        return ts_fail(error, TS_FAILED, "%s cannot be started (%s): %s", words[0], strerror(errno),
                       if_missing);
    return status == 0 ||
           ts_fail(error, TS_BAD_INPUT, "%s cannot compile it, and has said why on the terminal",
                   words[0]);
}

static bool digest_of(const char *path, uint64_t *digest, ts_error *error)
{
    ts_bytes text;
    if (!ts_file_read(path, LARGEST_FILE, &text, error))
        return false;
    *digest = XXH64(text.data, text.size, 0);
    free(text.data);
    return true;
}

/* ---- For this machine ---- */

/* With the flags of packaging/tileswarm-plugin.pc.in. */
bool ts_c_source_load(ts_c_source *source, const char *path, ts_catalogue *catalogue,
                      ts_error *error)
{
    workshop w;
    source->path = path;
    if (!digest_of(path, &source->digest, error) || !open_workshop(&w, error))
        return false;
    const char *words[] = {"cc",
                           "-O2",
                           "-x",
                           "c",
                           path,
                           "-o",
                           w.object,
                           "-I",
                           w.headers,
                           "-fPIC",
                           "-ffp-contract=off",
                           "-fno-tree-slp-vectorize",
                           "-shared",
                           "-lm",
                           NULL};
    bool loaded = run(words, NEEDS_CC, error) && ts_plugin_open(catalogue, w.object, error);
    close_workshop(&w);
    return loaded || ts_error_prefix(error, "plugin %s", path);
}

/* ---- For the page ---- */

static bool is_listed(const char *list, const char *name, size_t length)
{
    char word[80];
    snprintf(word, sizeof word, " %.*s ", (int)length, name);
    return strstr(list, word);
}

static bool is_inexact(const char *name)
{
    size_t length = strlen(name);
    return is_listed(INEXACT, name, length) ||
           (length > 0 && name[length - 1] == 'f' && is_listed(INEXACT, name, length - 1));
}

static bool is_lacking(const char *name)
{
    return strncmp(name, "ts_", 3) != 0 && !is_listed(SUPPLIED, name, strlen(name));
}

/* The loader's way in. It gives the table the digest that it has here, so that the page's
 * checkpoints load without a warning. Of 0 and -0, its fmin and fmax give what glibc's do on x86.
 */
static bool write_entry(const workshop *w, const ts_model *model, ts_error *error)
{
    char text[768];
    size_t digits = strspn(model->digest, "0123456789abcdef"); /* all, unless it states its own */
    int size = snprintf(text, sizeof text,
                        "#include <tileswarm/model.h>\n"
                        "TS_API const ts_model *ts_exported_model(void) {\n"
                        "    static ts_model model;\n"
                        "    model = ts_plugin_model;\n"
                        "    model.digest = model.digest ? model.digest : \"%.*s\";\n"
                        "    return &model;\n"
                        "}\n"
                        "#define OWN __attribute__((weak, visibility(\"hidden\"))) double\n"
                        "OWN fmin(double a, double b) { return a < b || b != b ? a : b; }\n"
                        "OWN fmax(double a, double b) { return a > b || b != b ? a : b; }\n",
                        digits < 16 ? (int)digits : 16, model->digest);
    return ts_file_write(w->entry, text, (size_t)size, error);
}

static bool compile_object(const workshop *w, const char *path, ts_error *error)
{
    /* An assertion would otherwise show readers the names of its author's folders. */
    char folders[PATH_MAX + 32];
    const char *slash = strrchr(path, '/');
    snprintf(folders, sizeof folders,
             "-fmacro-prefix-map=%.*s=", slash ? (int)(slash + 1 - path) : 0, path);
    const char *words[] = {"emcc",
                           "-O2",
                           "-c",
                           "-x",
                           "c",
                           path,
                           "-o",
                           w->object,
                           "-I",
                           w->headers,
                           "-fPIC",
                           "-ffp-contract=off",
                           "-msimd128",
                           "-mnontrapping-fptoint",
                           "-fno-builtin-fmin",
                           "-fno-builtin-fmax",
                           folders,
                           NULL};
    ts_bytes object;
    if (!run(words, NEEDS_EMCC, error) || !ts_file_read(w->object, LARGEST_FILE, &object, error))
        return false;
    char names[200];
    if (ts_list_imports(object, is_inexact, names, sizeof names))
        ts_note("warning: the page's results may differ from this machine's, since %s uses the C "
                "library's %s; tileswarm/maths.h has functions that are the same everywhere",
                path, names);
    free(object.data);
    return true;
}

/* The module gets its own copy of what it uses of the C library, but for the engine's heap. */
static bool link_module(const workshop *w, ts_bytes *wasm, ts_error *error)
{
    const char *words[] = {"emcc",
                           "-O1",
                           w->entry,
                           w->object,
                           "-o",
                           w->product,
                           "-I",
                           w->headers,
                           "-sSIDE_MODULE=2",
                           "-sWASM_BIGINT",
                           "-sEXPORTED_FUNCTIONS=_ts_exported_model",
                           "-Wl,-Bsymbolic,-lc,-lcompiler_rt",
                           NULL};
    if (!run(words, NEEDS_EMCC, error) || !ts_file_read(w->product, LARGEST_FILE, wasm, error))
        return false;
    char names[200];
    if (!ts_list_imports(*wasm, is_lacking, names, sizeof names))
        return true;
    free(wasm->data);
    *wasm = (ts_bytes){0};
    return ts_fail(error, TS_BAD_INPUT,
                   "a page has no files, clock or system, and this model needs %s", names);
}

bool ts_c_source_to_wasm(const ts_c_source *source, const ts_model *model, ts_bytes *wasm,
                         ts_error *error)
{
    uint64_t digest = 0;
    if (!digest_of(source->path, &digest, error))
        return false;
    if (digest != source->digest)
        return ts_fail(error, TS_BAD_INPUT,
                       "%s has changed since it was loaded; start the server again to export it",
                       source->path);
    workshop w;
    if (!open_workshop(&w, error))
        return false;
    bool compiled = write_entry(&w, model, error) && compile_object(&w, source->path, error) &&
                    link_module(&w, wasm, error);
    close_workshop(&w);
    return compiled || ts_error_prefix(error, "plugin %s", source->path);
}
