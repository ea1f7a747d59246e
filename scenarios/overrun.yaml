# What does a 10% overrun do to a plan that has used up all its slack?
# The misses and their causes; then both policies, with and without the overrun:
#   dvfsim run scenarios/overrun.yaml
#   dvfsim sweep scenarios/overrun.yaml --out out/overrun
# Under the timetable, delays pass from job to job. The adaptive policy spends energy to absorb those
# that a job inherits, but cannot foresee its own.
platform:
  processors: 32
  max_speed: 2
workload:
  generate: {jobs: 80, seed: 1, size: [1, 8], work: [5, 30], release: [0, 200], window: [40, 120]}
execution:
  work_factor: 1.1
sweep:
  execution.work_factor: [1, 1.1]
  execution.policy: [timetable, adaptive]
