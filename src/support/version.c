#include "dvfsched/version.h"

const char *dvfs_version(void)
{
    return DVFS_VERSION;
}
