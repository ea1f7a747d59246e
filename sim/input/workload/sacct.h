/* What sets the output of Slurm's sacct apart from other tables of jobs. The table's columns are
 * the JobFields. */
#ifndef DVFSIM_INPUT_WORKLOAD_SACCT_H
#define DVFSIM_INPUT_WORKLOAD_SACCT_H

#include "input/text/table.h"
#include "input/workload/job_record.h"

#define SACCT_COMMAND                                                                              \
    "TZ=UTC sacct --allusers --allocations --duplicates --parsable2 --starttime=DATE "             \
    "--format=JobID,State,Submit,Start,End,Elapsed,Timelimit,NNodes,AllocCPUS"

typedef struct Sacct Sacct;

/* If the text is sacct's output with a --delimiter that no table has, put bars in its place. */
void sacct_restore_bars(Text *text);

/* NULL unless the table is sacct's. */
Sacct *sacct_recognise(const Table *table);
void sacct_destroy(Sacct *sacct);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sacct, sacct_destroy)

/* Have the table, whose columns are bound, split its rows as sacct writes them. */
void sacct_split_rows(Sacct *sacct, Table *table);

/* False when another program may have written the table, with columns of its own. */
bool sacct_is_as_printed(const Sacct *sacct);

/* Whether the run time follows from CPUTime. */
bool sacct_has_cpu_time(const Sacct *sacct);

/* Tell whether the row is a step, which is part of a job; the record's id is mended if sacct cut it
 * short. */
bool sacct_identify(Sacct *sacct, const Table *table, JobRecord *record, bool *is_step,
                    GError **error);

/* Read a cell that is in a notation of sacct's own. False for any other. */
bool sacct_read_field(const Sacct *sacct, const Table *table, JobField field, double *value);

/* Seconds for which the row's job was suspended; 0 if the row does not say. */
double sacct_suspended(const Sacct *sacct, const Table *table);

/* Take account of the row's other cells. A job that has not ended loses its work. */
void sacct_complete(Sacct *sacct, const Table *table, JobRecord *record);

void sacct_warn(const Sacct *sacct, const Table *table, GPtrArray *warnings);

#endif
