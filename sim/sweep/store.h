/* A sweep's folder: study.json says which study it holds, and cells/ has a file for each cell that
 * has run. docs/sweeps.md gives the format. Many processes, on many machines, may use one folder at
 * once, because a file takes its name only when it is whole. */
#ifndef DVFSIM_SWEEP_STORE_H
#define DVFSIM_SWEEP_STORE_H

#include "sweep/table.h"

typedef struct {
    const char *path;
    char *identity;
} Store;

/* Take a new or empty folder for the study, or find the same study there. `path` is borrowed. */
Store *store_claim(const char *path, const char *identity, const char *name, const Grid *grid,
                   GError **error);
void store_destroy(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_destroy)

bool store_put(const Store *store, size_t cell, const SweepRow *row, GError **error);

/* A cell whose file is absent, damaged or from another study is CELL_MISSING. */
SweepRow store_get(const Store *store, size_t cell);

/* All that the folder holds. */
SweepTable *store_load(const char *path, GError **error);

/* Whether the folder belongs to a sweep, whose report a single run must not replace. */
bool store_exists(const char *path);

#endif
