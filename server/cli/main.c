#include "cli/console.h"
#include "cli/program.h"
#include "io/plugin.h"
#include "study/runs/subprocess.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#define HOW_TO_INSTALL                                                                             \
    "run `pip install .` in Tileswarm's source folder, or name a Python that has it in "           \
    "TILESWARM_PYTHON"

/* With -c the working folder comes first in sys.path, and may hold a clone called tileswarm. */
static const char START[] =
    "import importlib.util, sys\n"
    "sys.path = [folder for folder in sys.path if folder]\n"
    "if not getattr(importlib.util.find_spec('tileswarm'), 'origin', None):\n"
    "    print('tileswarm: a .py model needs the tileswarm package, which', sys.executable,\n"
    "          \"lacks; " HOW_TO_INSTALL "\", file=sys.stderr)\n"
    "    sys.exit(2)\n"
    "from tileswarm.__main__ import main\n"
    "main()\n";

static bool needs_python(char *const *words)
{
    static const char joined[] = "--plugin=";
    bool exports = *words && strcmp(*words, "export") == 0; /* whose operand may be a model */
    for (; *words && strcmp(*words, "--") != 0; words++) {
        if (strcmp(*words, "--plugin") == 0 && words[1] && ts_plugin_is_python(words[1]))
            return true;
        if ((exports || strncmp(*words, joined, strlen(joined)) == 0) &&
            ts_plugin_is_python(*words))
            return true;
    }
    return false;
}

/* Becomes the Python package's copy of this program. Returns only if that fails. */
static int hand_over(char *const *words, int count)
{
    const char *python = getenv("TILESWARM_PYTHON");
    python = python && *python ? python : "python3";
    const char **command = calloc((size_t)count + 4, sizeof *command);
    if (command) {
        memcpy(command, (const char *[]){python, "-c", START}, 3 * sizeof *command);
        memcpy(command + 3, words, (size_t)count * sizeof *command);
        execvp(python, (char *const *)command);
    }
    ts_note("a .py model needs Python 3.10 or later with the tileswarm package, and %s cannot be "
            "started (%s); " HOW_TO_INSTALL,
            python, strerror(errno));
    free(command);
    return TS_BAD_INPUT;
}

int main(int argc, char **argv)
{
    char *const *words = argv + (argc > 0);
    if (argc == 2 && strcmp(words[0], TS_SUBPROCESS_ARGUMENT) == 0)
        return ts_subprocess_main();
    return needs_python(words) ? hand_over(words, argc - 1) : ts_program(words, NULL);
}
