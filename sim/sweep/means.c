#include "sweep/means.h"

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
        *(central_probability(middle, degrees_of_freedom) < 0.95 ? &low : &high) = middle;
    }
    return sqrt((double)degrees_of_freedom) * tan(high);
}

static const SweepRow *replication(const SweepTable *table, AxisSet seeds, size_t point,
                                   size_t index)
{
    return &table->rows[point + grid_cell(&table->grid, seeds, index)];
}

Estimate means_estimate(const SweepTable *table, size_t point, size_t metric)
{
    const AxisSet seeds = grid_seed_axes(&table->grid);
    size_t count = 0;
    double mean = 0;
    double squares = 0;
    for (size_t i = 0; i < grid_count(&table->grid, seeds); i++) {
        const SweepRow *row = replication(table, seeds, point, i);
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

size_t means_replications(const SweepTable *table, size_t point)
{
    const AxisSet seeds = grid_seed_axes(&table->grid);
    size_t count = 0;
    for (size_t i = 0; i < grid_count(&table->grid, seeds); i++)
        count += replication(table, seeds, point, i)->status == CELL_OK;
    return count;
}

const SweepRow *means_worst_row(const SweepTable *table, size_t point)
{
    const AxisSet seeds = grid_seed_axes(&table->grid);
    for (size_t i = 0; i < grid_count(&table->grid, seeds); i++)
        if (replication(table, seeds, point, i)->status != CELL_OK)
            return replication(table, seeds, point, i);
    return &table->rows[point];
}
