/* The notations of sacct's cells. */
#ifndef DVFSIM_INPUT_WORKLOAD_SACCT_VALUES_H
#define DVFSIM_INPUT_WORKLOAD_SACCT_VALUES_H

#include <stdbool.h>

/* A count such as 48 or 1.50K, or the CPUs in resources such as "billing=8,cpu=8,node=1". */
bool sacct_parse_size(const char *text, double *size);

/* [DD-[HH:]]MM:SS, in seconds. */
bool sacct_parse_duration(const char *text, double *seconds);

/* The words for a time limit that is none, and for a time that a step of the clock made negative.
 */
bool sacct_is_no_time(const char *text);

/* A duration or a plain number; else NAN. */
double sacct_seconds(const char *text);

#endif
