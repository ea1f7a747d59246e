/* The speeds that a gang chooses under the timetable and the adaptive policy. */
#ifndef DVFSIM_ENGINE_POLICY_H
#define DVFSIM_ENGINE_POLICY_H

#include "engine/gang.h"

/* The earliest time at which the segment may start. */
double policy_earliest_start(const Execution *execution, const dvfs_segment *segment);

/* Set the gang's pace for the rest of its segment. */
void policy_choose_pace(Dispatch *state, Gang *gang);

/* The speed at which the gang goes on from the work that it has done. */
double policy_next_speed(const Gang *gang);

/* Whether running at `speed` is a change for the processor, or for any in the set. */
bool speed_changes(const Dispatch *state, uint32_t processor, double speed);
bool speed_changes_in(const Dispatch *state, ProcessorSet set, double speed);

#endif
