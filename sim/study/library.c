#include "study/library.h"

bool library_succeeded(dvfs_status status, const dvfs_error *cause, GError **error)
{
    const SimErrorCode code = status == DVFS_INVALID        ? SIM_ERROR_INPUT
                              : status == DVFS_INAPPLICABLE ? SIM_ERROR_INAPPLICABLE
                                                            : SIM_ERROR_INTERNAL;
    return status == DVFS_OK || fail_as(error, code, "%s", cause->message);
}

dvfs_settings library_settings(const Results *results, Progress *progress)
{
    dvfs_settings settings = results->scenario->scheduler.planning;
    settings.threads = results->scenario->options.threads;
    settings.progress = progress && progress->enabled ? progress_update : NULL;
    settings.progress_context = progress;
    return settings;
}
