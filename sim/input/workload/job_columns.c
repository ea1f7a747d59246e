#include "input/workload/job_columns.h"

/* "walltime" is no synonym: it is as often the requested time as the real one. */
const Column job_columns[FIELD_COUNT] = {
    [FIELD_ID] = {"id", COLUMN_OPTIONAL, COLUMN_PLAIN,
                  .synonyms = "jobid | job jobnumber jobno taskid identifier | jobidraw"
                              " | name jobname task | idjob"},
    [FIELD_SIZE] = {"size", COLUMN_REQUIRED, COLUMN_PLAIN,
                    .synonyms = "processors procs nprocs numprocs numprocessors cpus ncpus"
                                " numcpus cores ncores nodes width res resources jobsize"
                                " requestednumberofresources | requestednumberofprocessors nproc"
                                " | alloccpus | alloctres | reqcpus | reqtres | allocnodes"
                                " | nnodes | reqnodes | numcores numnodes",
                    .clues = "node cpu core proc gpu size slot"},
    [FIELD_WORK] = {"work", COLUMN_REQUIRED, COLUMN_DURATION,
                    .synonyms = "elapsedraw | runtime duration volume length processingtime"
                                " executiontime exectime elapsed workload | elapsedtime",
                    .clues = "run dur elap wall"},
    [FIELD_RELEASE] = {"release", COLUMN_OPTIONAL, COLUMN_MOMENT,
                       .synonyms = "releasetime releasedate released arrival arrivaltime submit"
                                   " submittime subtime submitted submission submissiontime ready"
                                   " readytime | timesubmit submittedtime submittedat submitdate"
                                   " submitts submittimestamp submissiondate arrivaldate"
                                   " arrivedat queuedtimestamp | eligible",
                       .clues = "sub arriv releas queued creat"},
    [FIELD_DEADLINE] = {"deadline", COLUMN_OPTIONAL, COLUMN_MOMENT,
                        .synonyms = "due duedate duetime deadlinetime"},
    [FIELD_ACTUAL_WORK] = {"actual_work", COLUMN_OPTIONAL, COLUMN_DURATION,
                           .synonyms = "actual actualruntime actualduration realwork"},
    [FIELD_MEMORY_BOUND] = {"memory_bound", COLUMN_OPTIONAL, COLUMN_PLAIN, .synonyms = "membound"},
    [FIELD_REQUESTED_TIME] = {"requested_time", COLUMN_AUXILIARY, COLUMN_DURATION,
                              .synonyms = "reqtime requestedwalltime | timelimitraw timelimitr"
                                          " | timelimit | wallclocklimit wallclockreq",
                              .clues = "wall limit estim"},
    [FIELD_START] = {"start", COLUMN_AUXILIARY, COLUMN_MOMENT,
                     .synonyms = "starttime startingtime timestart started startedat startdate"
                                 " starttimestamp"},
    [FIELD_END] = {"end", COLUMN_AUXILIARY, COLUMN_MOMENT,
                   .synonyms = "endtime finishtime timeend stoptime finish finished finishedat"
                               " enddate endtimestamp"},
    [FIELD_WAIT] = {"wait", COLUMN_AUXILIARY, COLUMN_DURATION, .synonyms = "waittime waitingtime"},
};
