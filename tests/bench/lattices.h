/* The benchmark's sections on lattice models. Their peers are named by the environment. */
#ifndef TESTS_BENCH_LATTICES_H
#define TESTS_BENCH_LATTICES_H

void bench_public_cases(const char *unused);
void bench_large_meadow(const char *unused);

#endif
