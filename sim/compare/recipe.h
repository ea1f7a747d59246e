/* A row's scenario, and the options of `dvfsim run` that give the same one. Both are made from the
 * same settings, so that they cannot disagree. */
#ifndef DVFSIM_COMPARE_RECIPE_H
#define DVFSIM_COMPARE_RECIPE_H

#include "compare/comparison.h"

/* The request's tree with the common settings, the horizon if it is known, and then `changes`,
 * which is NULL-terminated. NULL, with `error` set, when the tree has no place for one. */
Node *recipe_tree(const Comparison *comparison, const Change *const *changes, GError **error);

/* These are words for a shell, and the caller frees them. A row's command is the common one
 * followed by the words of each of its changes. */
char *recipe_common_command(const Comparison *comparison);
char *recipe_change_words(const Change *change);
char *recipe_row_command(const Comparison *comparison, const Row *row);

#endif
