#ifndef DVFS_SUPPORT_PROGRESS_H
#define DVFS_SUPPORT_PROGRESS_H

#include "dvfsched/settings.h"

static inline void dvfs_progress(const dvfs_settings *settings, const char *phase, double fraction)
{
    if (settings->progress)
        settings->progress(settings->progress_context, phase, fraction < 1 ? fraction : 1);
}

#endif
