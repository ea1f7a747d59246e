/* A closed interval of numbers. */
#ifndef DVFSIM_MODEL_INTERVAL_H
#define DVFSIM_MODEL_INTERVAL_H

typedef struct {
    double low;
    double high;
} Interval;

#endif
