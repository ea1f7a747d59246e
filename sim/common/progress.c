#include "common/progress.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define BAR_WIDTH 24
#define QUIET_MICROSECONDS 500000
#define REDRAW_MICROSECONDS 100000

Progress progress_start(void)
{
    return (Progress){.enabled = isatty(STDERR_FILENO) == 1,
                      .next_draw = g_get_monotonic_time() + QUIET_MICROSECONDS};
}

static void draw(const char *phase, double fraction, double seconds_spent)
{
    fprintf(stderr, "\r%s [", phase);
    for (int cell = 0; cell < BAR_WIDTH; cell++)
        fputc(cell < (int)(fraction * BAR_WIDTH) ? '#' : '.', stderr);
    fprintf(stderr, "] %3.0f%%", 100 * fraction);
    if (fraction > 1e-4 && seconds_spent > 0.3) {
        const long left = (long)(seconds_spent * (1 - fraction) / fraction + 0.5);
        fprintf(stderr, "  %ld:%02ld left", left / 60, left % 60);
    }
    fputs("\033[K", stderr);
}

void progress_update(void *progress, const char *phase, double fraction)
{
    Progress *bar = progress;
    if (!bar || !bar->enabled)
        return;
    const gint64 now = g_get_monotonic_time();
    if (strcmp(bar->phase, phase) != 0) {
        g_strlcpy(bar->phase, phase, sizeof bar->phase);
        bar->phase_began = now;
    }
    if (now < bar->next_draw)
        return;
    bar->next_draw = now + REDRAW_MICROSECONDS;
    bar->drawn = true;
    draw(phase, CLAMP(fraction, 0, 1), (double)(now - bar->phase_began) / G_USEC_PER_SEC);
}

void progress_clear(Progress *progress)
{
    if (!progress || !progress->drawn)
        return;
    fputs("\r\033[K", stderr);
    progress->drawn = false;
}
