/* Warnings about a run whose numbers could be taken for something that they are not. */
#ifndef DVFSIM_STUDY_WARNINGS_H
#define DVFSIM_STUDY_WARNINGS_H

#include "model/results.h"

/* Once the schedule is checked and the bounds are proved. */
void warn_about_plan(Results *results);

/* Once the schedule is executed. */
void warn_about_execution(Results *results);

#endif
