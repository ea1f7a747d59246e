/* Keys that the chosen scheduler has no use for. None of them may pass in silence. */
#ifndef DVFSIM_STUDY_UNUSED_KEYS_H
#define DVFSIM_STUDY_UNUSED_KEYS_H

#include "model/results.h"

/* Fail, with the reason, if the scenario gives such a key a value other than its default. It only
 * adds to the scenario's warnings when an option or a sweep overruled the file's choice of
 * scheduler, so that one file serves for comparing them, and in `validate`, which runs none. */
bool unused_keys_check(const Scenario *scenario, RunKind kind, GError **error);

#endif
