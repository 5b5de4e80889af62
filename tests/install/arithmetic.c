/* Prints a digest of the bits that each vector function gives, and a model's own arithmetic. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <tileswarm/maths.h>

enum {
    COUNT = 1000,
};

/* Out of line, as a model's functions are, so that each is optimised on its own. */
#define FORMULA(name, value)                                                                       \
    __attribute__((noinline)) static void name(ts_vec *restrict out, const ts_vec *restrict in)    \
    {                                                                                              \
        for (int i = 0; i < COUNT; i++) {                                                          \
            ts_vec a = in[i];                                                                      \
            ts_vec b = in[i + COUNT];                                                              \
            out[i] = value;                                                                        \
        }                                                                                          \
    }

FORMULA(rotate, ts_rotate(a, b.x))
FORMULA(add_scaled, ts_add_scaled(a, b, 0.3))
FORMULA(cross, ts_cross(a, b))
FORMULA(dot, ((ts_vec){ts_dot(a, b), ts_length(a), 0}))
FORMULA(limit, ts_sub(ts_limit(a, 0.7), ts_unit(b)))
FORMULA(own, ((ts_vec){a.x * b.x - a.y * b.y, a.x *b.y + a.y *b.x, a.z / 3 + b.z}))

static void print(const char *name, void (*formula)(ts_vec *, const ts_vec *), const ts_vec *in)
{
    ts_vec out[COUNT];
    uint64_t words[3 * COUNT];
    formula(out, in);
    memcpy(words, out, sizeof words);
    uint64_t digest = 0;
    for (int i = 0; i < TS_COUNT(words); i++)
        digest = (digest ^ (digest >> 29) ^ words[i]) * 0x9e3779b97f4a7c15;
    printf("%s %016" PRIx64 "\n", name, digest);
}

int main(void)
{
    ts_vec in[2 * COUNT];
    for (int i = 0; i < TS_COUNT(in); i++) {
        in[i] = ts_heading(i);
        in[i].z = ts_log(i + 1);
    }
    print("rotate", rotate, in);
    print("add_scaled", add_scaled, in);
    print("cross", cross, in);
    print("dot", dot, in);
    print("limit", limit, in);
    print("own", own, in);
    return 0;
}
