/* The processors and the clock that the dispatcher drives: SimGrid's, or a rehearsal's. */
#ifndef DVFSIM_ENGINE_HOSTS_H
#define DVFSIM_ENGINE_HOSTS_H

#include "engine/execution.h"

typedef struct Hosts Hosts;
struct Hosts {
    double (*now)(Hosts *hosts);
    /* No exec may end before `time`. */
    void (*sleep_until)(Hosts *hosts, double time);
    /* Put each processor in the P-state of `speed`, and give it an exec of `work`. */
    void (*start)(Hosts *hosts, ProcessorSet set, double speed, double work);
    /* Block until these execs end. They are the next to do so, and are expected to at `due`. */
    void (*await)(Hosts *hosts, ProcessorSet set, double due);
    void (*cancel)(Hosts *hosts, ProcessorSet set);
    void (*turn)(Hosts *hosts, uint32_t processor, bool on);
    /* Consumed since the clock showed 0. */
    double (*energy)(Hosts *hosts, uint32_t processor);
    /* The draw when busy, in the present P-state. */
    double (*busy_power)(Hosts *hosts, uint32_t processor);
};

#endif
