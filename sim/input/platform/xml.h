/* A machine from a SimGrid platform file. */
#ifndef DVFSIM_INPUT_PLATFORM_XML_H
#define DVFSIM_INPUT_PLATFORM_XML_H

#include "input/platform/context.h"
#include "model/machine.h"

typedef struct {
    /* A processor for each computing host, in the natural order of their names. It has its kinds
     * and kind_of, and is yet to be resized. */
    Machine *machine;
    /* NULL, or an error message on the hosts whose powers the file does not tell. Those are NAN. */
    char *wattage_faults;
    bool lacks_all_wattages;
} XmlPlatform;

/* On success, the caller owns the machine and the message. */
bool platform_xml_load(const char *path, const LoadContext *context, XmlPlatform *platform,
                       GError **error);

#endif
