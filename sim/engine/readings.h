/* What a SimGrid process reads off its clock and its energy plugin for one share. They are doubles,
 * in this order:
 *
 * - the clock at the horizon's start;
 * - for each step of the record that has processors in the share, the clock; and if the step ends
 *   or cuts a segment, the energy that each of those processors used in it;
 * - the clock at the horizon's end;
 * - for each processor, its energy, and then the two halves of the Sum of its energy without work.
 */
#ifndef DVFSIM_ENGINE_READINGS_H
#define DVFSIM_ENGINE_READINGS_H

#include "engine/share.h"

typedef struct {
    Share share;
    const double *next;
} Readings;

static inline double readings_take(Readings *readings)
{
    return *readings->next++;
}

#endif
