/* Work is measured at the planned machine's speed 1, so the machine that executes it must have its
 * speeds in that unit too. */
#ifndef DVFSIM_INPUT_PLATFORM_SPEED_UNIT_H
#define DVFSIM_INPUT_PLATFORM_SPEED_UNIT_H

#include "input/platform/builder.h"
#include "input/platform/pstates.h"

/* The builder's machine was just loaded by `execution.platform.from`, in a unit of its own. Restate
 * it in that of `planned`, or warn that nothing relates the two. */
bool speed_unit_adopt(MachineBuilder *builder, const Machine *planned, const Node *from,
                      GError **error);

/* Turn the frequencies of `pstates`, read from `list`, into speeds. `planned` is NULL unless the
 * list is that of `execution.platform`. */
bool speed_unit_convert_frequencies(MachineBuilder *builder, const Machine *planned,
                                    const Node *list, PstateList *pstates, GError **error);

#endif
