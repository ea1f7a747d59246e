#include "model/actual_work.h"

#include <math.h>

#include "common/random.h"

/* The draw depends on the seed and the job's id alone, so every algorithm, and every slice of a
 * log, meets the same luck. */
double actual_work_of(const Workload *workload, const ExecutionSpec *spec, size_t job)
{
    if (!isnan(workload->actual_works[job]))
        return workload->actual_works[job];
    const double work = workload->jobs[job].work * spec->work_factor;
    const double sigma = spec->work_noise;
    if (sigma == 0)
        return work;
    dvfs_random random = random_stream(spec->seed, workload->ids[job]);
    return work * exp(sigma * random_normal(&random) - sigma * sigma / 2);
}

double *actual_works_until_end(const Workload *workload, const ExecutionSpec *spec)
{
    double *works = g_new(double, workload->count);
    for (size_t job = 0; job < workload->count; job++) {
        works[job] = actual_work_of(workload, spec, job);
        if (spec->on_overrun == DVFS_OVERRUN_KILL)
            works[job] = fmin(works[job], workload->jobs[job].work);
    }
    return works;
}
