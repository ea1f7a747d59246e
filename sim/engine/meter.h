/* Turns SimGrid's readings into a measurement. Everything is summed in the order of the record and
 * of the processors, so that the split into shares changes no bit. */
#ifndef DVFSIM_ENGINE_METER_H
#define DVFSIM_ENGINE_METER_H

#include <stddef.h>

#include "engine/execution.h"
#include "engine/readings.h"
#include "model/measurement.h"

/* `readings` has those of each share, in rising order, and is used up. */
Measurement *meter_read(const Execution *execution, const dvfs_record *record, Readings *readings,
                        size_t share_count);

#endif
