#include "input/text/json_cursor.h"

#include <string.h>

static void advance(JsonCursor *cursor, size_t bytes)
{
    bytes += strspn(cursor->at + bytes, " \t\n");
    for (const char *stop = cursor->at + bytes; cursor->at < stop; cursor->at++)
        cursor->location.line += *cursor->at == '\n';
}

JsonCursor json_cursor_start(const Text *text)
{
    JsonCursor cursor = {text->bytes, text->bytes + text->length, {text->path, 1}};
    advance(&cursor, 0);
    return cursor;
}

json_t *json_cursor_take(JsonCursor *cursor, GError **error)
{
    const size_t flags = JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES;
    const size_t length = MIN((size_t)(cursor->end - cursor->at), (size_t)G_MAXINT);
    json_error_t problem;
    json_t *value = json_loadb(cursor->at, length, flags, &problem);
    /* A count of flop can be past 2^63. Other integers stay exact, since they may be ids. */
    if (!value && json_error_code(&problem) == json_error_numeric_overflow)
        value = json_loadb(cursor->at, length, flags | JSON_DECODE_INT_AS_REAL, &problem);
    if (value) {
        advance(cursor, (size_t)problem.position);
    } else {
        const size_t line = cursor->location.line + (size_t)MAX(problem.line, 1) - 1;
        fail_at(error, ((Location){cursor->location.source, line}), "not valid JSON: %s",
                problem.text);
    }
    return value;
}

static bool accept(JsonCursor *cursor, char symbol)
{
    if (*cursor->at != symbol)
        return false;
    advance(cursor, 1);
    return true;
}

static bool visit_member(JsonCursor *cursor, JsonVisitor *visit, void *context, GError **error)
{
    g_autoptr(json_t) key = json_cursor_take(cursor, error);
    if (!key)
        return false;
    if (!json_is_string(key) || !accept(cursor, ':'))
        return fail_at(error, cursor->location, "not valid JSON: expected a quoted key and ':'");
    return visit(cursor, json_string_value(key), context, error);
}

bool json_cursor_each(JsonCursor *cursor, char bracket, const char *name, JsonVisitor *visit,
                      void *context, GError **error)
{
    const bool is_object = bracket == '{';
    const char closing = is_object ? '}' : ']';
    if (!accept(cursor, bracket))
        return fail_at(error, cursor->location, "%s must be a JSON %s", name,
                       is_object ? "object" : "array");
    if (accept(cursor, closing))
        return true;
    do {
        if (!(is_object ? visit_member(cursor, visit, context, error)
                        : visit(cursor, NULL, context, error)))
            return false;
    } while (accept(cursor, ','));
    return accept(cursor, closing) ||
           fail_at(error, cursor->location, "not valid JSON: expected ',' or '%c'", closing);
}
