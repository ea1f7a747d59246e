/* A machine while the layers of its platform are applied, and the step that completes it. */
#ifndef DVFSIM_INPUT_PLATFORM_BUILDER_H
#define DVFSIM_INPUT_PLATFORM_BUILDER_H

#include "input/platform/context.h"
#include "model/machine.h"

typedef struct {
    /* Its P-states are not yet cut to the speed range, and their powers are NAN where the formula
     * is to give them. */
    Machine *machine;
    size_t processors;
    bool formula_given;
    char *wattage_faults; /* as in XmlPlatform, until a layer supplies the powers */
    bool lacks_all_wattages;
    Location location;       /* of the last layer */
    Location sleep_location; /* of the last `sleep` map */
    LoadContext context;
} MachineBuilder;

/* Check the layers so far, and make a machine of `processors` from them. The caller destroys
 * `finished`, on failure too. `section` is the platform's dotted path, for messages. */
bool machine_builder_finish(const MachineBuilder *builder, const char *section, size_t processors,
                            Machine **finished, GError **error);

#endif
