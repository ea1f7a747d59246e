"""Average Rate (Yao, Demers and Shenker, 1995), for one processor with preemption.

A job's density is its work over the length of its window. The speed is the sum of the densities of
the jobs whose windows are open, and the job with the earliest deadline runs.

    dvfsim run jobs.csv -m 1 --set scheduler.preemption=true --scheduler 'python3 average_rate.py'
"""

import dvfsim


def density(job: dvfsim.Job) -> float:
    return job.work / (job.deadline - job.release)


def main() -> None:
    cluster = dvfsim.Cluster()
    open_windows: list[dvfsim.Job] = []  # a job counts until its deadline, even if it has ended
    unfinished: list[dvfsim.Job] = []
    running: dvfsim.Job | None = None
    for events in cluster.decisions():
        for event in events:
            if isinstance(event, dvfsim.Arrival):
                open_windows.append(event.job)
                unfinished.append(event.job)
                cluster.set_timer(event.job.deadline)
            elif isinstance(event, dvfsim.End):
                unfinished.remove(event.job)
                running = None
            elif isinstance(event, dvfsim.Down) and event.interrupted:
                running = None
        open_windows = [job for job in open_windows if job.deadline > cluster.time]
        if not unfinished:
            continue
        urgent = min(unfinished, key=lambda job: job.deadline)
        # Only a job that has overrun its estimate can be left when no window is open.
        speed = sum(map(density, open_windows)) or density(urgent)
        if running and running != urgent and cluster.preemption:
            cluster.pause(running)
            running = None
        if running:
            cluster.set_speed(running, speed)
        elif urgent.size <= cluster.free:
            cluster.start(urgent, speed)
            running = urgent


if __name__ == "__main__":
    main()
