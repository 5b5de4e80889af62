/* Who may connect, and as what. Needs no socket; for any thread. See docs/serving.md. */
#ifndef TS_NET_ACCESS_H
#define TS_NET_ACCESS_H

#include <tileswarm/base.h>

enum {
    TS_MAX_TOKEN = 128, /* bytes */
    TS_MAX_ORIGINS = 16,
    TS_LEARNT_HOSTS = 4,
    TS_MAX_AUTHORITY = 300, /* bytes in an origin or a Host header, with the NUL */
};

typedef enum ts_role {
    TS_STRANGER,
    TS_WATCHER,
    TS_CONTROLLER,
} ts_role;

/* Padded with zeros, so that comparing two takes the same time whatever they hold. */
typedef struct ts_token {
    char text[TS_MAX_TOKEN + 1];
} ts_token;

typedef struct ts_access {
    bool needs_no_token;
    bool may_be_framed; /* by any page, such as a notebook's */
    ts_token control, watch;
    const char *host; /* the name that the server listens on, or NULL */
    char origins[TS_MAX_ORIGINS][TS_MAX_AUTHORITY];
    int origin_count;

    /* A notebook cannot know the name under which its proxy serves the page. So a request with the
     * control token vouches for its host, which a page that has rebound a name cannot do. */
    bool learns_hosts;
    char learnt[TS_LEARNT_HOSTS][TS_MAX_AUTHORITY]; /* the latest first */
} ts_access;

/* Takes `text`, or for NULL draws 128 random bits. */
bool ts_token_set(ts_token *token, const char *text, ts_error *error);

/* Admits pages from an origin such as "https://example.org", and requests for its host. */
bool ts_access_allow_origin(ts_access *access, const char *origin, ts_error *error);

/* If `learns_hosts`; for the one thread that then uses `access`. */
void ts_access_learn_host(ts_access *access, const char *host, const char *token);

/* Each takes the empty string for what a request lacks. */
ts_role ts_access_role(const ts_access *access, const char *token);
bool ts_access_admits_host(const ts_access *access, const char *host);
bool ts_access_admits_origin(const ts_access *access, const char *origin, const char *host);

#endif
