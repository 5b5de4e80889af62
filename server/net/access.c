#include "net/access.h"

#include "platform/machine.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"

/* ---- Tokens ---------------------------------------------------------------------------------- */

static bool draw_token(ts_token *token, ts_error *error)
{
    uint8_t bits[16];
    if (!ts_random_secret(bits, sizeof bits))
        return ts_fail(error, TS_FAILED, "cannot draw a random token: %s", strerror(errno));
    for (size_t i = 0; i < sizeof bits; i++)
        snprintf(token->text + 2 * i, 3, "%02x", bits[i]);
    return true;
}

bool ts_token_set(ts_token *token, const char *text, ts_error *error)
{
    *token = (ts_token){{0}};
    if (!text)
        return draw_token(token, error);
    size_t length = 0;
    while (text[length] > ' ' && text[length] <= '~')
        length++;
    if (length == 0 || length > TS_MAX_TOKEN || text[length])
        return ts_fail(error, TS_BAD_INPUT,
                       "a token must be 1 to %d printable ASCII characters, without spaces",
                       TS_MAX_TOKEN);
    memcpy(token->text, text, length);
    return true;
}

static bool same_token(const ts_token *a, const ts_token *b)
{
    volatile unsigned difference = 0; /* so that the compiler cannot leave the loop early */
    for (size_t i = 0; i < sizeof a->text; i++)
        difference |= (unsigned char)(a->text[i] ^ b->text[i]);
    return difference == 0;
}

ts_role ts_access_role(const ts_access *access, const char *token)
{
    if (access->needs_no_token)
        return TS_CONTROLLER;
    ts_token given;
    ts_error ignored;
    if (!ts_token_set(&given, token, &ignored))
        return TS_STRANGER;
    bool controls = same_token(&given, &access->control);
    bool watches = same_token(&given, &access->watch);
    return controls ? TS_CONTROLLER : watches ? TS_WATCHER : TS_STRANGER;
}

/* ---- Hosts and origins ----------------------------------------------------------------------- */

/* What follows the scheme; NULL unless that is http or https. */
static const char *authority_of(const char *origin)
{
    if (strncasecmp(origin, "http://", strlen("http://")) == 0)
        return origin + strlen("http://");
    if (strncasecmp(origin, "https://", strlen("https://")) == 0)
        return origin + strlen("https://");
    return NULL;
}

/* Copies the host of "host", "host:port" or "[address]:port". False for anything else. */
static bool host_of(const char *authority, char host[static TS_MAX_AUTHORITY])
{
    bool bracketed = authority[0] == '[';
    const char *start = authority + bracketed;
    size_t length = strspn(start, bracketed ? "0123456789abcdefABCDEF:." : NAME_CHARACTERS);
    if (length == 0 || length >= TS_MAX_AUTHORITY || (bracketed && start[length] != ']'))
        return false;
    const char *rest = start + length + bracketed;
    if (rest[0] == ':')
        rest += 1 + strspn(rest + 1, "0123456789");
    memcpy(host, start, length);
    host[length] = '\0';
    return rest[0] == '\0';
}

static void drop_ending(char *text, const char *ending)
{
    size_t length = strlen(text);
    if (length > strlen(ending) && strcmp(text + length - strlen(ending), ending) == 0)
        text[length - strlen(ending)] = '\0';
}

bool ts_access_allow_origin(ts_access *access, const char *origin, ts_error *error)
{
    if (access->origin_count == TS_MAX_ORIGINS)
        return ts_fail(error, TS_BAD_INPUT, "at most %d origins may be allowed", TS_MAX_ORIGINS);
    char *kept = access->origins[access->origin_count];
    bool fits = snprintf(kept, TS_MAX_AUTHORITY, "%s", origin) < TS_MAX_AUTHORITY;
    /* Browsers send neither a path nor a default port. */
    drop_ending(kept, "/");
    drop_ending(kept, strncasecmp(kept, "https", strlen("https")) == 0 ? ":443" : ":80");
    char host[TS_MAX_AUTHORITY];
    if (!fits || !authority_of(kept) || !host_of(authority_of(kept), host))
        return ts_fail(error, TS_BAD_INPUT,
                       "\"%.100s\" is not an origin; write a scheme and a host with no path, such "
                       "as https://example.org or http://lab:8080",
                       origin);
    access->origin_count++;
    return true;
}

static bool is_address(const char *host)
{
    struct in6_addr address;
    return inet_pton(AF_INET, host, &address) == 1 || inet_pton(AF_INET6, host, &address) == 1;
}

static bool is_this_machine(const char *host)
{
    char name[TS_MAX_AUTHORITY] = "";
    return strcasecmp(host, "localhost") == 0 ||
           (gethostname(name, sizeof name - 1) == 0 && strcasecmp(host, name) == 0);
}

/* A stranger's name that resolves to this server would make their page same-origin with it. An
 * address cannot be turned like that. The port is free, since tunnels and proxies change it. */
bool ts_access_admits_host(const ts_access *access, const char *host)
{
    char name[TS_MAX_AUTHORITY];
    if (!host[0])
        return true;
    if (!host_of(host, name))
        return false;
    if (is_address(name) || is_this_machine(name) ||
        (access->host && strcasecmp(name, access->host) == 0))
        return true;
    for (int i = 0; i < access->origin_count; i++) {
        char allowed[TS_MAX_AUTHORITY];
        if (host_of(authority_of(access->origins[i]), allowed) && strcasecmp(name, allowed) == 0)
            return true;
    }
    for (int i = 0; i < TS_LEARNT_HOSTS; i++)
        if (strcasecmp(name, access->learnt[i]) == 0)
            return true;
    return false;
}

void ts_access_learn_host(ts_access *access, const char *host, const char *token)
{
    char name[TS_MAX_AUTHORITY] = "";
    if (!access->learns_hosts || ts_access_admits_host(access, host) || !host_of(host, name) ||
        access->needs_no_token || ts_access_role(access, token) != TS_CONTROLLER)
        return;
    memmove(access->learnt[1], access->learnt[0], sizeof access->learnt - sizeof name);
    memcpy(access->learnt[0], name, sizeof name);
}

bool ts_access_admits_origin(const ts_access *access, const char *origin, const char *host)
{
    if (!origin[0] || (host[0] && authority_of(origin) && !strcasecmp(authority_of(origin), host)))
        return true;
    for (int i = 0; i < access->origin_count; i++)
        if (strcasecmp(origin, access->origins[i]) == 0)
            return true;
    return false;
}
