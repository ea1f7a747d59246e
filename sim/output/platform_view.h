/* What `dvfsim platform` prints of a machine. */
#ifndef DVFSIM_OUTPUT_PLATFORM_VIEW_H
#define DVFSIM_OUTPUT_PLATFORM_VIEW_H

#include <stdio.h>

#include "model/machine.h"

void platform_write_table(FILE *file, const Machine *machine);
void platform_write_json(FILE *file, const Machine *machine, const GPtrArray *warnings);

#endif
