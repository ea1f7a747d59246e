# What if one of four racks fails for ten minutes?
# A report that shows the hole and the misses; then what checkpoints and catching up are worth:
#   dvfsim run scenarios/rack-failure.yaml --out out/rack
#   dvfsim sweep scenarios/rack-failure.yaml --out out/rack-study
platform:
  from: taurus
  processors: 32
workload:
  generate: {jobs: 80, seed: 1, size: [1, 8], work: [100, 600], release: [0, 6000], window: [1200, 3000]}
execution:
  on_failure: resume
  events:
    - {at: 2000, until: 2600, processors: 8-15, down: true}
sweep:
  execution.on_failure: [resume, restart]
  execution.policy: [timetable, adaptive]
