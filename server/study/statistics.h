/* Means, deviations and intervals of samples that are never stored, and percentiles. */
#ifndef TS_STUDY_STATISTICS_H
#define TS_STUDY_STATISTICS_H

#include "io/text/csv.h"
#include "io/text/rounding.h"

enum {
    TS_ESTIMATE_DIGITS = 12,
};

/* All zeros is the empty sample. The last bits depend on the order of the calls. */
typedef struct ts_moments {
    double count, mean;
    double squares; /* the sum of squared distances from the mean */
} ts_moments;

/* A value that is not finite is no value, and is not counted. */
void ts_moments_add(ts_moments *moments, double value);
void ts_moments_join(ts_moments *moments, const ts_moments *other);

/* Each is NAN if the sample is too small for it, and rounded to those digits, so that the mean
 * of 1 and 1.2 reads 1.1. */
typedef struct ts_estimate {
    double count, mean;
    double deviation; /* of the sample, over count - 1 */
    double low, high; /* Student's 95% interval for the mean */
} ts_estimate;

ts_estimate ts_moments_estimate(const ts_moments *moments);

/* The cells in which ts_moments_write writes an estimate. */
enum {
    TS_ESTIMATE_COUNT,
    TS_ESTIMATE_MEAN,
    TS_ESTIMATE_DEVIATION,
    TS_ESTIMATE_LOW,
    TS_ESTIMATE_HIGH,
    TS_ESTIMATE_CELLS,
};

void ts_moments_write(const ts_moments *moments, ts_csv *csv);

/* The 97.5% quantile of Student's t, to 9 digits, for a whole number of degrees from 1. */
double ts_student_t(double degrees);

/* A percentile lies between the two nearest values, as R and NumPy have it. NAN of none. */
void ts_sort_values(double *values, size_t count);
double ts_percentile(const double *sorted, size_t count, double share);

#endif
