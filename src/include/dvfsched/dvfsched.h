/* libdvfsched: energy-minimising schedules of rigid parallel jobs on speed-scaled processors. */
#ifndef DVFSCHED_H
#define DVFSCHED_H

#include "dvfsched/bound.h"
#include "dvfsched/check.h"
#include "dvfsched/execute.h"
#include "dvfsched/model.h"
#include "dvfsched/online.h"
#include "dvfsched/plan.h"
#include "dvfsched/random.h"
#include "dvfsched/schedule.h"
#include "dvfsched/settings.h"
#include "dvfsched/sleep.h"
#include "dvfsched/status.h"
#include "dvfsched/version.h"

#endif
