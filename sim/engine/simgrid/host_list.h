/* Asking SimGrid which hosts a platform file has. */
#ifndef DVFSIM_ENGINE_SIMGRID_HOST_LIST_H
#define DVFSIM_ENGINE_SIMGRID_HOST_LIST_H

#include "model/host_list.h"

HostLister host_list_load;

#endif
