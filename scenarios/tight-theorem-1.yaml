# Is the guarantee for a common window ever reached? Yes: here it is.
# List scheduling starts the long job last, so the schedule is 2 - 1/m = 1.75 times too long, and
# two-stage-fit must pay its whole guarantee, 1.75^2 = 3.0625. With --algorithm best the ratio is 1.
platform:
  processors: 4
scheduler:
  algorithm: two-stage-fit
workload:
  deadline: 4
  jobs:
    - {id: short1, size: 1, work: 1}
    - {id: short2, size: 1, work: 1}
    - {id: short3, size: 1, work: 1}
    - {id: short4, size: 1, work: 1}
    - {id: short5, size: 1, work: 1}
    - {id: short6, size: 1, work: 1}
    - {id: short7, size: 1, work: 1}
    - {id: short8, size: 1, work: 1}
    - {id: short9, size: 1, work: 1}
    - {id: short10, size: 1, work: 1}
    - {id: short11, size: 1, work: 1}
    - {id: short12, size: 1, work: 1}
    - {id: long, size: 1, work: 4}
