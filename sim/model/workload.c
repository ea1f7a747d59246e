#include "model/workload.h"

#include <math.h>

dvfs_job workload_job_as_recorded(const Workload *workload, size_t job)
{
    dvfs_job recorded = workload->jobs[job];
    if (!isnan(workload->actual_works[job]))
        recorded.work = workload->actual_works[job];
    return recorded;
}

void workload_destroy(Workload *workload)
{
    if (!workload)
        return;
    g_free(workload->name);
    g_free(workload->jobs);
    g_free(workload->ids);
    g_free(workload->actual_works);
    g_free(workload->known_starts);
    g_ptr_array_unref(workload->warnings);
    g_string_chunk_free(workload->strings);
    g_free(workload);
}
