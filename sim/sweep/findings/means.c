#include "sweep/findings/means.h"

#include <math.h>

/* P(|T| < sqrt(degrees) tan(angle)), by the finite series 26.7.3 and 26.7.4 of Abramowitz and
 * Stegun's handbook. */
static double central_probability(double angle, size_t degrees)
{
    const bool odd = degrees % 2 == 1;
    const double cosine = cos(angle);
    double term = odd ? cosine : 1;
    double sum = 0;
    for (size_t power = odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    return odd ? (angle + sin(angle) * sum) / G_PI_2 : sin(angle) * sum;
}

double student_t95(size_t degrees_of_freedom)
{
    double low = 0;
    double high = G_PI_2;
    for (int step = 0; step < 56; step++) {
        const double middle = (low + high) / 2;
        if (central_probability(middle, degrees_of_freedom) < 0.95)
            low = middle;
        else
            high = middle;
    }
    return sqrt((double)degrees_of_freedom) * tan(high);
}

static const SweepRow *replication(const Findings *findings, AxisSet seeds, size_t point,
                                   size_t index)
{
    return &findings->rows[point + space_cell(&findings->space, seeds, index)];
}

Estimate means_estimate(const Findings *findings, size_t point, size_t metric)
{
    const AxisSet seeds = space_seed_axes(&findings->space);
    size_t count = 0;
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < space_count(&findings->space, seeds); i++) {
        const SweepRow *row = replication(findings, seeds, point, i);
        if (row->status != CELL_OK)
            continue;
        const double deviation = row->metrics[metric] - mean;
        mean += deviation / (double)++count;
        squares += deviation * (row->metrics[metric] - mean);
    }
    if (count < 2)
        return (Estimate){count ? mean : NAN, NAN};
    const double error = sqrt(squares / (double)(count - 1) / (double)count);
    return (Estimate){mean, error > 0 ? student_t95(count - 1) * error : error};
}

size_t means_replications(const Findings *findings, size_t point)
{
    const AxisSet seeds = space_seed_axes(&findings->space);
    size_t count = 0;
    for (size_t i = 0; i < space_count(&findings->space, seeds); i++)
        count += replication(findings, seeds, point, i)->status == CELL_OK;
    return count;
}

const SweepRow *means_worst_row(const Findings *findings, size_t point)
{
    const AxisSet seeds = space_seed_axes(&findings->space);
    for (size_t i = 0; i < space_count(&findings->space, seeds); i++)
        if (replication(findings, seeds, point, i)->status != CELL_OK)
            return replication(findings, seeds, point, i);
    return &findings->rows[point];
}
