/* A machine from a SimGrid platform file. */
#ifndef DVFSIM_INPUT_PLATFORM_XML_H
#define DVFSIM_INPUT_PLATFORM_XML_H

#include "model/host_list.h"
#include "model/machine.h"

/* A processor for each computing host, in the natural order of their names. It has its kinds and
 * kind_of, and is yet to be resized. */
Machine *platform_xml_load(const char *path, HostLister *list_hosts, GPtrArray *warnings,
                           GError **error);

#endif
