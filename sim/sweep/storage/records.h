/* The JSON of a sweep's folder. Later releases must go on reading what this writes. */
#ifndef DVFSIM_SWEEP_STORAGE_RECORDS_H
#define DVFSIM_SWEEP_STORAGE_RECORDS_H

#include <jansson.h>

#include "common/error.h"
#include "sweep/findings/findings.h"

/* What study.json says of an experiment. */
typedef struct {
    const char *identity;
    const char *name;
    const char *scheduler; /* the command of an outside scheduler, or NULL */
    const Space *space;
} Manifest;

json_t *manifest_create(const Manifest *manifest);

/* Findings with no rows yet. The caller frees `identity`. */
Findings *manifest_read(json_t *manifest, Location location, char **identity, GError **error);

json_t *cell_record_create(const char *identity, size_t cell, const SweepRow *row);

/* CELL_MISSING unless `record`, which may be NULL, is that cell of that experiment. */
SweepRow cell_record_read(json_t *record, const char *identity, size_t cell);

#endif
