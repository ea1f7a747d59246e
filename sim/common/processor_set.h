/* Sets of processors as text: "0-3 7", counted from 0. */
#ifndef DVFSIM_COMMON_PROCESSOR_SET_H
#define DVFSIM_COMMON_PROCESSOR_SET_H

#include <glib.h>
#include <stdbool.h>

#include "dvfsched/schedule.h"

/* Replace the contents of `ranges` (of dvfs_range) by the set in `text`, in rising order. Spaces or
 * commas separate its parts. A processor named twice stays twice. False when it is no such text. */
bool processor_set_parse(const char *text, GArray *ranges);

/* Sort `ranges`, and join those that touch or overlap. */
void processor_set_merge(GArray *ranges);

void processor_set_append(GString *text, const dvfs_range *ranges, size_t count);

#endif
