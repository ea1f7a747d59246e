/* What a sweep has to say in words: warnings, and why cells are not ok. */
#ifndef DVFSIM_SWEEP_FINDINGS_REMARKS_H
#define DVFSIM_SWEEP_FINDINGS_REMARKS_H

#include "sweep/findings/findings.h"

/* Each different warning, or each different message of the cells with `status`, once, with the
 * cells that it concerns. The caller frees the array. */
GPtrArray *findings_warnings(const Findings *findings);
GPtrArray *findings_messages(const Findings *findings, CellStatus status);

#endif
