/* The readers of workload files. A new format is one of these and a row in load.c. */
#ifndef DVFSIM_INPUT_WORKLOAD_FORMATS_H
#define DVFSIM_INPUT_WORKLOAD_FORMATS_H

#include "input/text/text.h"
#include "input/workload/builder.h"

bool workload_read_csv(Text *text, WorkloadBuilder *builder, GError **error);
bool workload_read_swf(Text *text, WorkloadBuilder *builder, GError **error);
bool workload_read_batsim(Text *text, WorkloadBuilder *builder, GError **error);

#endif
