#include "study/statistics.h"

#include <math.h>
#include <stdlib.h>
#include <tileswarm/base.h>

void ts_moments_add(ts_moments *moments, double value)
{
    if (isfinite(value))
        ts_moments_join(moments, &(ts_moments){.count = 1, .mean = value});
}

/* Chan's update, which keeps its digits when the spread is small beside the mean. */
void ts_moments_join(ts_moments *moments, const ts_moments *other)
{
    if (other->count == 0)
        return;
    double count = moments->count + other->count;
    double gap = other->mean - moments->mean;
    double shift = gap * (other->count / count);
    moments->squares += other->squares + moments->count * gap * shift;
    moments->mean += shift;
    moments->count = count;
}

ts_estimate ts_moments_estimate(const ts_moments *moments)
{
    double count = moments->count;
    ts_estimate estimate = {count, NAN, NAN, NAN, NAN};
    if (count >= 1)
        estimate.mean = ts_round_digits(moments->mean, TS_ESTIMATE_DIGITS);
    if (count >= 2) {
        double deviation = sqrt(moments->squares / (count - 1));
        double margin = ts_student_t(count - 1) * deviation / sqrt(count);
        estimate.deviation = ts_round_digits(deviation, TS_ESTIMATE_DIGITS);
        estimate.low = ts_round_digits(moments->mean - margin, TS_ESTIMATE_DIGITS);
        estimate.high = ts_round_digits(moments->mean + margin, TS_ESTIMATE_DIGITS);
    }
    return estimate;
}

void ts_moments_write(const ts_moments *moments, ts_csv *csv)
{
    ts_estimate estimate = ts_moments_estimate(moments);
    ts_csv_number(csv, estimate.count);
    ts_csv_number(csv, estimate.mean);
    ts_csv_number(csv, estimate.deviation);
    ts_csv_number(csv, estimate.low);
    ts_csv_number(csv, estimate.high);
}

double ts_student_t(double degrees)
{
    static const double few[] = {
        12.706204736175, 4.302652729749, 3.182446305284, 2.776445105198, 2.570581835636,
        2.446911851145,  2.364624251593, 2.306004135204, 2.262157162798, 2.228138851986,
        2.200985160092,  2.178812829667, 2.160368656463, 2.144786687918, 2.131449545560,
        2.119905299221,  2.109815577833, 2.100922040241, 2.093024054408, 2.085963447266,
        2.079613844728,  2.073873067904, 2.068657610419, 2.063898561628, 2.059538552753,
        2.055529438643,  2.051830516480, 2.048407141795, 2.045229642133, 2.042272456301};
    if (degrees <= TS_COUNT(few))
        return few[(int)degrees - 1];

    /* Fisher's expansion about the normal quantile, in powers of 1 / degrees. */
    const double z = 1.959963984540054;
    const double s = z * z;
    double g1 = (s + 1) / 4;
    double g2 = ((5 * s + 16) * s + 3) / 96;
    double g3 = (((3 * s + 19) * s + 17) * s - 15) / 384;
    double g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
    double g5 = (((((27 * s + 339) * s + 930) * s - 1782) * s - 765) * s + 17955) / 368640;
    double r = 1 / degrees;
    return z * (1 + r * (g1 + r * (g2 + r * (g3 + r * (g4 + r * g5)))));
}

static int compare(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

void ts_sort_values(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare);
}

double ts_percentile(const double *sorted, size_t count, double share)
{
    if (count == 0)
        return NAN;
    double rank = share * (double)(count - 1);
    size_t below = (size_t)rank;
    double part = rank - (double)below;
    if (part == 0)
        return sorted[below];
    return ts_round_digits(sorted[below] + part * (sorted[below + 1] - sorted[below]),
                           TS_ESTIMATE_DIGITS);
}
