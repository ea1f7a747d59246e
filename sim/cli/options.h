/* The options that commands share, and the scenario tree that they make. */
#ifndef DVFSIM_CLI_OPTIONS_H
#define DVFSIM_CLI_OPTIONS_H

#include <glib.h>
#include <stdbool.h>

#include "cli/command.h"
#include "cli/cores.h"
#include "model/node.h"
#include "model/scenario.h"

typedef struct {
    char *operand;       /* the one argument that is no option */
    GPtrArray *settings; /* of Node, keyed by dotted path: --set and its short forms, in order */
    GPtrArray *setting_words; /* of each setting, the option as it was given, for a shell */
    char *out;
    gboolean json;
    Cores cores;
    char *scheduler;          /* the command of an outside scheduler, or NULL */
    double scheduler_timeout; /* seconds; 0 for the default */
} Options;

/* Parse a command's arguments; argv[0] is its name. `own` is NULL or the command's own options.
 * --help prints the command's help and exits. */
bool options_parse(Options *options, const Command *command, const GOptionEntry *own, int argc,
                   char **argv, GError **error);

/* The tree of the operand, with the settings applied. */
Node *options_scenario_tree(const Options *options, GError **error);

/* Whether --set or a short form gave the dotted `key`. */
bool options_set_key(const Options *options, const char *key);

/* The settings but those of `key`, as words for a shell. The caller frees them. */
char *options_words_without(const Options *options, const char *key);

/* What they say of one run among `runs`. It borrows from `options`. */
RunOptions options_for_run(const Options *options, size_t runs);

void options_clear(Options *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

#endif
