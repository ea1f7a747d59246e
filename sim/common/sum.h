/* A running sum that keeps what rounding drops (Neumaier), so that adding and removing a large term
 * leaves the small ones intact. All zeros is an empty sum. */
#ifndef DVFSIM_COMMON_SUM_H
#define DVFSIM_COMMON_SUM_H

#include <math.h>

typedef struct {
    double high;
    double low;
} Sum;

static inline void sum_add(Sum *sum, double term)
{
    const double high = sum->high + term;
    sum->low +=
        fabs(sum->high) >= fabs(term) ? (sum->high - high) + term : (term - high) + sum->high;
    sum->high = high;
}

static inline double sum_value(Sum sum)
{
    return sum.high + sum.low;
}

#endif
