/* Text that a spreadsheet would run as a formula is written behind an apostrophe. */
#ifndef DVFSIM_COMMON_FORMULA_GUARD_H
#define DVFSIM_COMMON_FORMULA_GUARD_H

#include <stdbool.h>
#include <string.h>

/* Text that already looks guarded is guarded again, so that reading it back is exact. */
static inline bool formula_needs_guard(const char *text)
{
    text += strspn(text, "' ");
    return *text != '\0' && strchr("=+-@\t\r", *text) != NULL;
}

static inline const char *formula_unguard(const char *text)
{
    return text[0] == '\'' && formula_needs_guard(text) ? text + 1 : text;
}

#endif
