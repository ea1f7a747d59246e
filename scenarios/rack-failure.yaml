# What if one of four racks fails for ten minutes?
#   dvfsim run scenarios/rack-failure.yaml --out out     out/report.html shows the hole and the misses
#   dvfsim sweep scenarios/rack-failure.yaml --out study what checkpoints and catching up are worth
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
