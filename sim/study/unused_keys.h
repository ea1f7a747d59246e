/* Keys that the chosen scheduler has no use for. None of them may pass in silence. */
#ifndef DVFSIM_STUDY_UNUSED_KEYS_H
#define DVFSIM_STUDY_UNUSED_KEYS_H

#include "model/scenario.h"

/* Fail, with the reason, if the scenario gives such a key a value other than its default. When the
 * scheduler was chosen over the scenario's head, by an option or by a sweep, the key only draws a
 * warning, so that one file serves for comparing schedulers. */
bool unused_keys_check(Scenario *scenario, GError **error);

#endif
