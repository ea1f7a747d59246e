/* A platform's `pstates` list. */
#ifndef DVFSIM_INPUT_PLATFORM_PSTATES_H
#define DVFSIM_INPUT_PLATFORM_PSTATES_H

#include "model/node.h"

typedef struct {
    GArray *items;     /* of dvfs_pstate, by rising speed; a power that is not given is NAN */
    bool by_frequency; /* the speeds are frequencies as written, and are yet to be scaled */
} PstateList;

/* Fill `pstates`, whose array starts empty. `section` is the platform's dotted path. */
bool pstates_read(const Node *list, const char *section, PstateList *pstates, GError **error);

/* The highest speed of a list that is not empty. */
double pstates_top(const PstateList *pstates);

/* Warn if what was written under `speed` looks like frequencies. */
void pstates_warn_of_frequencies(const PstateList *pstates, const char *section,
                                 GPtrArray *warnings);

#endif
