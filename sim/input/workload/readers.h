/* The readers of workload files. A new format is one of these and a row in formats.c. */
#ifndef DVFSIM_INPUT_WORKLOAD_READERS_H
#define DVFSIM_INPUT_WORKLOAD_READERS_H

#include "input/text/text.h"
#include "input/workload/builder.h"

/* May write to the text. */
typedef bool WorkloadReader(Text *text, WorkloadBuilder *builder, GError **error);

/* CSV and every other table with a row for each job, sacct's output and Batsim's jobs.csv too. */
bool workload_read_table(Text *text, WorkloadBuilder *builder, GError **error);

/* A table that is a log whatever its columns are, as GWF with commas is. */
bool workload_read_log_table(Text *text, WorkloadBuilder *builder, GError **error);

/* The Standard Workload Format; also the Grid Workload Format, which begins with the same fields.
 */
bool workload_read_swf(Text *text, WorkloadBuilder *builder, GError **error);

/* OAR's workload format, which has SWF's header and other fields. */
bool workload_read_owf(Text *text, WorkloadBuilder *builder, GError **error);

bool workload_read_pbs(Text *text, WorkloadBuilder *builder, GError **error);
bool workload_read_batsim(Text *text, WorkloadBuilder *builder, GError **error);

#endif
