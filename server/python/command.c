#include "python/command.h"

#include "cli/program.h"
#include "net/server.h"
#include "python/export.h"
#include "python/fork.h"

#include <stdio.h>

const char *ts_py_version(void)
{
    return TS_VERSION;
}

int ts_py_program(char *const *words, const ts_host *host)
{
    /* Under PYTHONUNBUFFERED a line would reach its reader in pieces. */
    static char buffer[BUFSIZ];
    (void)setvbuf(stdout, buffer, _IOLBF, sizeof buffer);
    /* Python fills in only the first two. */
    return ts_program(words, &(ts_host){host->load, host->serving, ts_py_fork, ts_py_compile});
}

void ts_py_reload(struct ts_server *server, const ts_model *model, const char *mistake)
{
    if (model)
        ts_server_reload(server, model);
    else
        ts_server_report(server, mistake);
}
