/* The options that commands share, and the scenario tree that they make. */
#ifndef DVFSIM_CLI_OPTIONS_H
#define DVFSIM_CLI_OPTIONS_H

#include <glib.h>
#include <stdbool.h>

#include "cli/command.h"
#include "model/node.h"

typedef struct {
    char *operand;       /* the one argument that is no option */
    GPtrArray *settings; /* of Node, keyed by dotted path: --set and its short forms, in order */
    char *out;
    gboolean json;
} Options;

/* Parse a command's arguments; argv[0] is its name. `own` is NULL or the command's own options.
 * --help prints the command's help and exits. */
bool options_parse(Options *options, const Command *command, const GOptionEntry *own, int argc,
                   char **argv, GError **error);

/* The tree of the operand, with the settings applied. */
Node *options_scenario_tree(const Options *options, GError **error);

void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

#endif
