#include "input/workload/formats.h"

#include <string.h>

#include "input/workload/readers.h"

#define HEAD_BYTES (1 << 16)

#define PBS_STAMP "\\d\\d/\\d\\d/\\d{4} \\d\\d:\\d\\d:[\\d.]++;"
#define GREP_PREFIX "(?:[^:;\\s]++:)?" /* the name of the file that a line is from */
#define FIRST_LINE "\\A(?:[ \\t]*+(?:#.*+)?\\n)*+[ \\t]*+" /* past blank lines and comments */
#define NUMBERS(count) "\\d\\S*+(?:[ \\t]++[-+.\\deE]++){" #count "}"

/* A format is told by the file's extension, by a regular expression that its head matches, or by
 * both. */
typedef struct {
    const char *extension;
    const char *pattern;
    WorkloadReader *read; /* NULL when the format is not read */
    const char *refusal;
    bool is_guess; /* it holds only if the user chose no columns */
} Format;

#define USE_TABLE "; write the jobs as a table with a header"

/* The first row that fits decides, and a text that fits none is a table. */
static const Format formats[] = {
    {.pattern = "^" GREP_PREFIX PBS_STAMP "[A-Za-z];", .read = workload_read_pbs},
    {.pattern = "^;\\s*OWF Format", .read = workload_read_owf},
    {.pattern = FIRST_LINE PBS_STAMP "[\\da-f]{2,4};",
     .refusal = "a PBS server log; give the accounting log, from server_priv/accounting"},
    {.pattern = FIRST_LINE "Job Id: ",
     .refusal = "the output of qstat -f; give PBS's accounting log"},
    {.pattern = "\\A\\s*\\{[^[]*\"pbs_version\"",
     .refusal = "qstat's JSON; give PBS's accounting log"},
    {.pattern = "\\A\\s*\\{(?s:.*)\"(?:meta|derived_exit_code)\"\\s*:\\s*\\{\\s*\"(?:plugins?|"
                "Slurm|status)\"",
     .refusal = "Slurm's JSON; run sacct with --parsable2 in place of --json"},
    {.pattern = FIRST_LINE "JobId=\\d",
     .refusal = "a Slurm completion log or scontrol's output; give sacct's output"},
    {.pattern = FIRST_LINE "\"JOB_[A-Z_]+\" \"",
     .refusal = "an LSF accounting or event log" USE_TABLE},
    {.pattern =
         FIRST_LINE "(?:(?:[^:\\n]*+:){5}\\d+:[^:\\n]*+:-?\\d+(?::\\d+){5}:|={20,}\\nqname )",
     .refusal = "Grid Engine's accounting" USE_TABLE},
    {.pattern = "\\A\\s*<(?:\\?xml|!DOCTYPE|html|platform)",
     .refusal = "XML or HTML; a platform is given with --platform"},
    {.pattern = "\\A\\s*\\[\\s*\\{", .refusal = "a JSON array, and no Batsim workload" USE_TABLE},
    {.pattern = FIRST_LINE "\\d[\\w.+\\[\\]-]*+\\|.*\\|(?:[\\d-]{10}T|\\d\\d:\\d\\d:\\d\\d)",
     .refusal = "sacct's output without a header; run sacct without --noheader, or give the "
                "fields' places, for example --set 'workload.columns={id: 1, release: 2, start: 3, "
                "end: 4, size: 5}'",
     .is_guess = true},
    {.extension = ".csv", .read = workload_read_table},
    {.extension = ".swf", .read = workload_read_swf},
    {.extension = ".gwf",
     .pattern = FIRST_LINE "[A-Za-z]\\w*+ *,",
     .read = workload_read_log_table},
    {.extension = ".gwf", .read = workload_read_swf},
    {.extension = ".owf", .read = workload_read_owf},
    {.extension = ".json", .read = workload_read_batsim},
    {.pattern = "\\A\\s*\\{", .read = workload_read_batsim},
    {.pattern = "\\A\\s*;", .read = workload_read_swf},
    {.pattern = "\\A\\s*" NUMBERS(4), .read = workload_read_swf, .is_guess = true},
    {.pattern = FIRST_LINE NUMBERS(10) "(?:[ \\t]++\\S++){7}",
     .read = workload_read_swf,
     .is_guess = true},
};

static bool fits(const Format *format, const Text *text, const char *head)
{
    return (!format->extension || path_has_extension(text->name, format->extension)) &&
           (!format->pattern ||
            g_regex_match_simple(format->pattern, head, G_REGEX_MULTILINE | G_REGEX_RAW, 0));
}

bool workload_read_text(Text *text, WorkloadBuilder *builder, GError **error)
{
    g_autofree char *head = g_strndup(text->bytes, MIN(text->length, HEAD_BYTES));
    const bool columns_chosen = node_count(builder_spec(builder)->columns) > 0;
    for (const Format *format = formats; format < formats + G_N_ELEMENTS(formats); format++) {
        if ((format->is_guess && columns_chosen) || !fits(format, text, head))
            continue;
        if (!format->read)
            return fail_at(error, ((Location){text->path, 0}), "this format is not read: it is %s",
                           format->refusal);
        return format->read(text, builder, error);
    }
    return workload_read_table(text, builder, error);
}
