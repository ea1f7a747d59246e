/* Tables of keys, which drive the reading, checking and reporting of a scenario's maps. */
#ifndef DVFSIM_INPUT_KEYS_KEYS_H
#define DVFSIM_INPUT_KEYS_KEYS_H

#include <jansson.h>

#include "model/node.h"

typedef enum {
    KEY_TIME, /* this and the next seven are doubles */
    KEY_TIME_OR_NEVER,
    KEY_POSITIVE,
    KEY_POSITIVE_OR_INFINITE,
    KEY_NOT_NEGATIVE,
    KEY_LIMIT,    /* 0 or more, or infinite, which is written ".inf" since null is the default */
    KEY_FRACTION, /* in [0, 1) */
    KEY_ABOVE_ONE,
    KEY_WHOLE,  /* uint64_t */
    KEY_COUNT,  /* uint64_t, at least 1 */
    KEY_FLAG,   /* bool */
    KEY_CHOICE, /* an enum */
    KEY_INTERVAL,
    KEY_TEXT, /* this and the rest are kept as a const Node *, NULL when absent */
    KEY_LIST,
    KEY_MAP,
} KeyType;

/* A table ends with a row that has no name. */
typedef struct Key Key;
struct Key {
    const char *name;
    KeyType type;
    size_t offset;                    /* of its field in the struct that the table describes */
    const char *fallback;             /* the default as YAML; without one a double is NAN */
    const char *(*choice)(int value); /* the names of an enum's values, then NULL */
    const Key *nested;                /* the keys of a map, or of a list's items */
};

/* A row whose key is named as its field. */
#define ROW(Struct, field, key_type)                                                               \
    .name = #field, .type = (key_type), .offset = offsetof(Struct, field)

/* Define the `choice` function of an enum, from the names of its values in order. */
#define DEFINE_CHOICE(function, ...)                                                               \
    static const char *function(int value)                                                         \
    {                                                                                              \
        static const char *const names[] = {__VA_ARGS__, NULL};                                    \
        return names[value];                                                                       \
    }

/* Fill `target` from the defaults and then from `map`, which may be NULL. A null value stands for
 * the default. `section` is the map's dotted path, for messages. */
bool keys_read(const Key *keys, const Node *map, const char *section, void *target, GError **error);

/* Read one value into `field`; `name` is for messages. */
bool key_read_value(const Key *key, const Node *value, const char *name, void *field,
                    GError **error);

/* Copy from `source` to `target` the field of each key that `map` gives a value. */
void keys_overlay(const Key *keys, const Node *map, const void *source, void *target);

/* Whether the two structs agree in the field of every key. NAN equals NAN. */
bool keys_equal(const Key *keys, const void *left, const void *right);

/* Fail, naming the nearest known key, unless the dotted `path` leads through the tables. */
bool keys_check_path(const Key *keys, const char *path, Location location, GError **error);

/* The fields of `source` as a JSON object. Those kept as nodes are null, but for texts. */
json_t *keys_to_json(const Key *keys, const void *source);

/* A JSON number, or null when `value` is not finite. */
json_t *json_number_or_null(double value);

/* A JSON string, whatever bytes `text` holds; null for NULL. */
json_t *json_text_or_null(const char *text);

#endif
