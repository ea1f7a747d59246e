# What does it cost to leave room for overruns, and what does it buy?
# Every job takes 5% longer than planned. Five margins, with and without that overrun:
#   dvfsim sweep scenarios/margin.yaml --out out/margin
# With no margin, the plan has used up the slack and many jobs miss. From a margin of 5% on, none does.
# The price is speed: the jobs run faster than they need to, whether or not they overrun.
platform:
  processors: 32
  max_speed: 2
workload:
  generate: {jobs: 80, seed: 1, size: [1, 8], work: [5, 30], release: [0, 200], window: [40, 120]}
scheduler:
  margin: 0.05
execution:
  work_factor: 1.05
sweep:
  scheduler.margin: [0, 0.025, 0.05, 0.1, 0.2]
  execution.work_factor: [1, 1.05]
