/* The hosts of a user's platform file, as SimGrid's own loader sees them. */
#ifndef DVFSIM_MODEL_HOST_LIST_H
#define DVFSIM_MODEL_HOST_LIST_H

#include <glib.h>
#include <stddef.h>

/* A property that the host lacks is empty. */
typedef struct {
    const char *name;
    const char *role;
    const char *wattages; /* under its present name or its old one */
    const char *off_wattage;
    const char *sleep_pstates;
    size_t cores;
    size_t initial_pstate;
    size_t pstate_count;
    const double *flops; /* by P-state, of all cores together */
} HostRecord;

typedef struct {
    GArray *hosts; /* of HostRecord */
    GBytes *storage;
} HostList;

/* `xml` is the text of the file `path` without its XML and DOCTYPE declarations. `error` is
 * required: it gets the cause of a failure, and `fault_line` its line or 0. */
typedef HostList *HostLister(const char *path, const char *xml, size_t *fault_line, GError **error);

void host_list_destroy(HostList *list);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HostList, host_list_destroy)

#endif
