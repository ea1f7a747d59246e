/* Reads the hosts' clock and energy as things happen, and turns the readings into a measurement. */
#ifndef DVFSIM_ENGINE_METER_H
#define DVFSIM_ENGINE_METER_H

#include "engine/hosts.h"
#include "model/measurement.h"

typedef struct Meter Meter;

/* The horizon begins now. */
Meter *meter_create(const Execution *execution, Hosts *hosts);

/* The segment's execs have just started. Returns the row of the executed schedule. */
size_t meter_begin(Meter *meter, size_t segment, double speed);

/* The row's execs have just ended, having done `work`. */
void meter_end(Meter *meter, size_t row, double work);

/* The processor has just been turned on or off. */
void meter_turn(Meter *meter, uint32_t processor, bool on);

void meter_count_switch(Meter *meter, uint32_t processor);

/* For the dispatcher to say how the job ended, on the simulated clock. */
JobOutcome *meter_outcome(Meter *meter, size_t job);

/* The horizon ends now. Frees the meter. The executed segments refer to the plan's ranges. */
Measurement *meter_finish(Meter *meter);

#endif
