/* What loading a platform needs from its caller. */
#ifndef DVFSIM_INPUT_PLATFORM_CONTEXT_H
#define DVFSIM_INPUT_PLATFORM_CONTEXT_H

#include <glib.h>
#include <stdbool.h>

#include "model/host_list.h"
#include "model/node.h"

typedef struct {
    GPtrArray *files;       /* gets the path of each file that is read, and owns the strings */
    GPtrArray *warnings;    /* owns its strings */
    HostLister *list_hosts; /* reads SimGrid XML, which only the engine can */
    double workload_flops;  /* `workload.flops`, or 0 */
    const Node *sleep;      /* the value of `scheduler.sleep` if that is true, else NULL */
} LoadContext;

#endif
