#include "model/scheduler_spec.h"

const char *scheduler_algorithm_name(int algorithm)
{
    return dvfs_algorithm_name((dvfs_algorithm)algorithm);
}
