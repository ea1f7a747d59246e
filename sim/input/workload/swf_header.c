#include "input/workload/swf_header.h"

#include <string.h>

#include "common/number.h"
#include "input/text/table_header.h"
#include "input/text/words.h"

/* The second is OWF's, in whose unit its jobs' sizes are. */
#define PROCESSOR_KEYS "maxprocs nbdefaultsresource"

/* The sizes of the partitions may follow in brackets, as in "16(8 8)". */
static double read_size(const char *text)
{
    g_autoptr(GString) word = g_string_new_len(text, (gssize)strcspn(text, " \t\v\f;("));
    if (g_regex_match_simple("^\\d{1,3}(,\\d{3})*,?$", word->str, 0, 0))
        g_string_replace(word, ",", "", 0);
    double size = 0;
    return number_parse(word->str, &size) ? size : 0;
}

void swf_header_read(SwfHeader *header, const char *comment, Location location)
{
    const size_t length = strcspn(comment, ":=");
    g_autofree char *key = g_strndup(comment, length);
    const Label label = label_of(key);
    const bool gives_procs = words_contain(PROCESSOR_KEYS, label.name);
    if (!comment[length] || (!gives_procs && strcmp(label.name, "maxnodes") != 0))
        return;
    const char *value = comment + length + 1;
    const double size = read_size(value + strspn(value, " \t\v\f"));
    if (size == 0 && gives_procs)
        header->unreadable = location;
    if (size <= 0)
        return;
    header->size_location = location;
    if (gives_procs)
        header->max_procs = size;
    else
        header->max_nodes = size;
}

/* The log's nodes had several processors each, or it has more than the machine has hosts. */
static bool counts_cores(const SwfHeader *header, const Machine *machine)
{
    if (header->max_nodes > 0)
        return header->max_procs > header->max_nodes;
    const double hosts = (double)machine->platform.processors;
    return header->max_procs > hosts && header->max_procs <= hosts * (double)machine->cores;
}

bool swf_header_apply(const SwfHeader *header, WorkloadBuilder *builder, GError **error)
{
    const Machine *machine = builder_machine(builder);
    if (counts_cores(header, machine))
        builder_source(builder)->size_unit = SIZES_IN_CORES;
    if (header->unreadable.line && header->max_procs == 0 && machine->platform.processors == 0)
        warn(builder_warnings(builder),
             "MaxProcs on line %zu of the log is no number, and is ignored",
             header->unreadable.line);
    return builder_offer_processors(builder,
                                    header->max_procs > 0 ? header->max_procs : header->max_nodes,
                                    header->size_location, error);
}
