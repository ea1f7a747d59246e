#include "model/workload.h"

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
