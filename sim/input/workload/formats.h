/* Telling a workload file's format. */
#ifndef DVFSIM_INPUT_WORKLOAD_FORMATS_H
#define DVFSIM_INPUT_WORKLOAD_FORMATS_H

#include "input/text/text.h"
#include "input/workload/builder.h"

/* Hand the text to the reader of its format. Fails, naming it, on a format that is not read. */
bool workload_read_text(Text *text, WorkloadBuilder *builder, GError **error);

#endif
