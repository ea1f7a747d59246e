/* One host of a SimGrid file: its speeds, wattages and sleep states. */
#ifndef DVFSIM_INPUT_PLATFORM_XML_HOST_H
#define DVFSIM_INPUT_PLATFORM_XML_HOST_H

#include "model/host_list.h"
#include "model/machine.h"

typedef struct {
    HostKind kind; /* speeds are in flop/s; it borrows its P-states and its example */
    GArray *pstates;
    char *wattage_fault; /* why its powers are unknown, and NAN; else NULL */
    bool idle_varies;
    bool has_speed_zero;
    bool starts_slow; /* its initial P-state is not its fastest */
    bool sleeps_in_several_ways;
} XmlHost;

/* Fill `host`, which the caller clears even on failure. An error's message, and a wattage fault,
 * are what follows the host's name in a sentence. */
bool xml_host_read(const HostRecord *record, XmlHost *host, GError **error);

void xml_host_clear(XmlHost *host);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(XmlHost, xml_host_clear)

#endif
