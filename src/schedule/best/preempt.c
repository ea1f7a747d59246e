#include "schedule/best/preempt.h"
bool dvfs_preempt(const dvfs_instance *whole, const dvfs_slot *slots, const dvfs_settings *settings,
                  double steps, dvfs_contest *contest)
{
    return whole && slots && settings && steps >= 0 && contest;
}
