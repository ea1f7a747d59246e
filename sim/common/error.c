#include "common/error.h"

#include <stdio.h>

GQuark sim_error_quark(void)
{
    return g_quark_from_static_string("dvfsim");
}

void error_set(GError **error, SimErrorCode code, Location location, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (location.source && location.line)
        g_set_error(error, SIM_ERROR, (int)code, "%s:%zu: %s", location.source, location.line,
                    cause);
    else if (location.source)
        g_set_error(error, SIM_ERROR, (int)code, "%s: %s", location.source, cause);
    else
        g_set_error_literal(error, SIM_ERROR, (int)code, cause);
}

bool library_succeeded(dvfs_status status, const dvfs_error *cause, GError **error)
{
    const SimErrorCode code = status == DVFS_INVALID        ? SIM_ERROR_INPUT
                              : status == DVFS_INAPPLICABLE ? SIM_ERROR_INAPPLICABLE
                                                            : SIM_ERROR_INTERNAL;
    return status == DVFS_OK || fail_as(error, code, "%s", cause->message);
}

ExitStatus error_report(const GError *error)
{
    g_autofree char *message = printable(error->message);
    fprintf(stderr, "dvfsim: %s\n", message);
    return g_error_matches(error, SIM_ERROR, SIM_ERROR_INTERNAL) ? STATUS_INTERNAL
                                                                 : STATUS_BAD_INPUT;
}

void warn(GPtrArray *warnings, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(warnings, printable(text));
}

char *printable(const char *text)
{
    char *copy = g_utf8_make_valid(text, -1);
    for (char *c = copy; *c; c++)
        if (g_ascii_iscntrl(*c) && *c != '\n')
            *c = '?';
    return copy;
}
