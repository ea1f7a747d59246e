/* A one-line progress bar on standard error, drawn only on a terminal and only for long work. */
#ifndef DVFSIM_COMMON_PROGRESS_H
#define DVFSIM_COMMON_PROGRESS_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    bool enabled;
    bool drawn;
    char phase[48];
    gint64 phase_began;
    gint64 next_draw;
} Progress;

Progress progress_start(void);

/* Say that `fraction` of `phase` is done. `progress` is a Progress or NULL; the signature is that
 * of the library's callback. */
void progress_update(void *progress, const char *phase, double fraction);

/* Wipe the bar, before anything else is printed. Takes NULL. */
void progress_clear(Progress *progress);

#endif
