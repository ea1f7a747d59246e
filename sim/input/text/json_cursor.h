/* Walks the outer levels of a JSON text and has Jansson parse one value at a time. That gives each
 * value a line for messages, and keeps a list of millions of jobs from being held as a tree. */
#ifndef DVFSIM_INPUT_TEXT_JSON_CURSOR_H
#define DVFSIM_INPUT_TEXT_JSON_CURSOR_H

#include <jansson.h>

#include "common/error.h"
#include "input/text/text.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

typedef struct {
    const char *at; /* never at white space */
    const char *end;
    Location location;
} JsonCursor;

/* Must consume the value at the cursor. `key` is NULL in an array. */
typedef bool JsonVisitor(JsonCursor *cursor, const char *key, void *context, GError **error);

JsonCursor json_cursor_start(const Text *text);

/* The value at the cursor, which moves past it. The caller owns the reference. */
json_t *json_cursor_take(JsonCursor *cursor, GError **error);

/* Visit each member of the object ('{') or array ('[') at the cursor; `name` is for messages. */
bool json_cursor_each(JsonCursor *cursor, char bracket, const char *name, JsonVisitor *visit,
                      void *context, GError **error);

#endif
