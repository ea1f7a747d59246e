#include "common/processor_set.h"

#include <string.h>

static gint compare_first(gconstpointer left, gconstpointer right)
{
    const uint32_t a = ((const dvfs_range *)left)->first;
    const uint32_t b = ((const dvfs_range *)right)->first;
    return (a > b) - (a < b);
}

static bool read_index(const char **cursor, uint32_t *index)
{
    if (!g_ascii_isdigit(**cursor))
        return false;
    uint64_t value = 0;
    for (; g_ascii_isdigit(**cursor) && value <= INT32_MAX; (*cursor)++)
        value = value * 10 + (uint64_t)(**cursor - '0');
    *index = (uint32_t)value;
    return value <= INT32_MAX;
}

static void join(GArray *ranges, bool overlapping_too)
{
    g_array_sort(ranges, compare_first);
    guint kept = 0;
    for (guint i = 0; i < ranges->len; i++) {
        const dvfs_range next = g_array_index(ranges, dvfs_range, i);
        dvfs_range *last = &g_array_index(ranges, dvfs_range, kept ? kept - 1 : 0);
        const uint32_t end = last->first + last->count;
        if (kept > 0 && (next.first == end || (overlapping_too && next.first < end)))
            last->count = MAX(end, next.first + next.count) - last->first;
        else
            g_array_index(ranges, dvfs_range, kept++) = next;
    }
    g_array_set_size(ranges, kept);
}

bool processor_set_parse(const char *text, GArray *ranges)
{
    static const char separators[] = " ,\t";
    g_array_set_size(ranges, 0);
    for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
        uint32_t first = 0;
        if (!read_index(&text, &first))
            return false;
        uint32_t last = first;
        if (*text == '-') {
            text++;
            if (!read_index(&text, &last) || last < first)
                return false;
        }
        const dvfs_range range = {first, last - first + 1};
        g_array_append_val(ranges, range);
    }
    join(ranges, false);
    return true;
}

void processor_set_merge(GArray *ranges)
{
    join(ranges, true);
}

static void append_index(GString *text, uint32_t index)
{
    char digits[10];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + index % 10);
        index /= 10;
    } while (index > 0);
    g_string_append_len(text, digits + first, (gssize)(sizeof digits - first));
}

void processor_set_append(GString *text, const dvfs_range *ranges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            g_string_append_c(text, ' ');
        append_index(text, ranges[i].first);
        if (ranges[i].count > 1) {
            g_string_append_c(text, '-');
            append_index(text, ranges[i].first + ranges[i].count - 1);
        }
    }
}
