/* What makes two sweeps the same experiment: the settings, the varied values, the content of the
 * input files, an outside scheduler's command and files, and the program's version. How and from
 * where the input files are named does not count. */
#ifndef DVFSIM_SWEEP_DESIGN_IDENTITY_H
#define DVFSIM_SWEEP_DESIGN_IDENTITY_H

#include "sweep/design/experiment.h"

typedef struct {
    char *digest;
    GHashTable *stamps; /* of each input file, by path, its size and time when it was digested */
    GPtrArray *scheduler_files; /* the paths that an outside scheduler's command names */
} Identity;

/* As that `release` of dvfsim has it. Fails when a file that all cells need cannot be read. */
Identity *identity_create(const Experiment *experiment, const char *release, GError **error);
void identity_destroy(Identity *identity);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Identity, identity_destroy)

/* Fail if one of `paths`, or of the scheduler's files, has changed since: what was read from it
 * belongs to another experiment. */
bool identity_check_files(const Identity *identity, const GPtrArray *paths, GError **error);

#endif
