/* How many cores the program uses: --threads for one run, and --jobs for the runs at once. */
#ifndef DVFSIM_CLI_CORES_H
#define DVFSIM_CLI_CORES_H

#include <glib.h>
#include <stdbool.h>

/* As the options give them; 0 where one is left out. */
typedef struct {
    size_t jobs;
    size_t threads;
} Cores;

/* `jobs` and `threads` are the options' texts, or NULL. */
bool cores_parse(const char *jobs, const char *threads, Cores *cores, GError **error);

/* Fill in what was left out, for `runs` runs. Runs side by side get a thread each, and a run that
 * has the machine to itself gets every core. */
Cores cores_share(Cores given, size_t runs);

#endif
