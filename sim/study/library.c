#include "study/library.h"

dvfs_settings library_settings(const Results *results, Progress *progress)
{
    dvfs_settings settings = results->scenario->scheduler.planning;
    settings.threads = results->scenario->options.threads;
    settings.progress = progress && progress->enabled ? progress_update : NULL;
    settings.progress_context = progress;
    return settings;
}
