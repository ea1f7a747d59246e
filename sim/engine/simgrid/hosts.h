/* A share's SimGrid hosts, as one actor drives them. Processors outside the share are passed over.
 * If SimGrid departs from what is asked, the process ends with a message. */
#ifndef DVFSIM_ENGINE_SIMGRID_HOSTS_H
#define DVFSIM_ENGINE_SIMGRID_HOSTS_H

#include <simgrid/forward.h>

#include "engine/share.h"
#include "engine/speed_lists.h"

typedef struct Hosts Hosts;

/* They last until the process ends. `loaded` and `lists` are by place in the share. */
Hosts *hosts_create(const dvfs_record *record, const sg_host_t *loaded, const SpeedList *lists,
                    Share share);

double hosts_clock(const Hosts *hosts);

/* Consumed since the clock showed 0. */
double hosts_energy(const Hosts *hosts, uint32_t processor);

/* No exec may end before `time`. */
void hosts_wait_until(Hosts *hosts, double time);

/* Put each processor in the P-state of `speed`, and start the next exec that the record has for it.
 */
void hosts_start(Hosts *hosts, dvfs_processor_set set, double speed);

/* Block until these execs end. They are the next to do so, and are expected to at `due`. */
void hosts_await(Hosts *hosts, dvfs_processor_set set, double due);

void hosts_cancel(Hosts *hosts, dvfs_processor_set set);

/* The processors have no execs. */
void hosts_change_state(Hosts *hosts, dvfs_processor_set set, dvfs_power_state state);

#endif
