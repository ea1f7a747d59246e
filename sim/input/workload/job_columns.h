/* The names under which tables give each field of a job. */
#ifndef DVFSIM_INPUT_WORKLOAD_JOB_COLUMNS_H
#define DVFSIM_INPUT_WORKLOAD_JOB_COLUMNS_H

#include "input/text/table_header.h"

extern const Column job_columns[FIELD_COUNT];

#endif
