/* A sweep's folder: study.json says which experiment it holds, and cells/ has a file for each cell
 * that has run. docs/sweeps.md gives the format. Many processes, on many machines, may use one
 * folder at once, because a file takes its name only when it is whole. */
#ifndef DVFSIM_SWEEP_STORAGE_STORE_H
#define DVFSIM_SWEEP_STORAGE_STORE_H

#include "sweep/findings/findings.h"
#include "sweep/storage/records.h"

typedef struct {
    const char *path; /* NULL for a store in memory */
    char *identity;
    GArray *memory_files; /* of such a store, by cell a descriptor; else NULL */
} Store;

/* Take a new or empty folder for the experiment, or find the same experiment there. `path` is
 * borrowed. */
Store *store_claim(const char *path, const Manifest *manifest, GError **error);

/* A store of a few cells that has no folder, and is shared with the processes forked later. */
Store *store_in_memory(size_t cell_count, GError **error);

void store_destroy(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_destroy)

bool store_put(const Store *store, size_t cell, const SweepRow *row, GError **error);

/* A cell whose file is absent, damaged or from another experiment is CELL_MISSING. */
SweepRow store_get(const Store *store, size_t cell);

/* All that the folder holds. */
Findings *store_load(const char *path, GError **error);

/* The release of dvfsim that began the folder's sweep, or NULL. The caller frees it. */
char *store_release(const char *path);

/* Fail if the folder belongs to a sweep, whose report another command must not replace. */
bool store_check_absent(const char *path, GError **error);

#endif
