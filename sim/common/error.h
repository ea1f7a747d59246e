/* The program's one error domain. Each code maps to an exit status. */
#ifndef DVFSIM_COMMON_ERROR_H
#define DVFSIM_COMMON_ERROR_H

#include <glib.h>
#include <stdbool.h>

#include "dvfsched/status.h"

#define SIM_ERROR sim_error_quark()
GQuark sim_error_quark(void);

typedef enum {
    SIM_ERROR_INPUT,        /* bad usage or input, or a place that cannot be written to */
    SIM_ERROR_INAPPLICABLE, /* the algorithm does not cover the workload */
    SIM_ERROR_INTERNAL,     /* a fault of ours or of the engine */
} SimErrorCode;

typedef enum {
    STATUS_DONE = 0,
    STATUS_FOUND_FAULTS = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_INTERNAL = 3,
} ExitStatus;

/* Where something was written: a file and a line, or an option (line 0). */
typedef struct {
    const char *source;
    size_t line;
} Location;

void error_set(GError **error, SimErrorCode code, Location location, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

/* A bare `false` would draw a warning wherever a macro below stands as a statement. */
static inline bool failed(void)
{
    return false;
}

/* Each sets `error` and is false, so that a check reads `return fail(...)`. They are macros so that
 * the static analyser sees the value. */
#define fail_at(error, location, ...)                                                              \
    (error_set(error, SIM_ERROR_INPUT, location, __VA_ARGS__), failed())
#define fail_as(error, code, ...)                                                                  \
    (error_set(error, code, (Location){NULL, 0}, __VA_ARGS__), failed())
#define fail(error, ...) fail_as(error, SIM_ERROR_INPUT, __VA_ARGS__)

/* Whether `status` is DVFS_OK. If not, `error` gets the message of `cause`. */
bool library_succeeded(dvfs_status status, const dvfs_error *cause, GError **error);

/* Print the error on standard error, and return the exit status that it calls for. */
ExitStatus error_report(const GError *error);

/* Append a formatted warning to `warnings`, an array that owns its strings. */
void warn(GPtrArray *warnings, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A copy of `text` that is valid UTF-8 and free of control characters but newlines, so that users'
 * text cannot steer a terminal. The caller frees it. */
char *printable(const char *text);

#endif
