# What does planning for the wrong alpha cost?
#     dvfsim sweep scenarios/wrong-alpha.yaml --out wrong-alpha
# The planner is told platform.alpha; the machine has execution.platform.alpha. The column
# relative_energy compares each cell with the plan that was made for the machine's real alpha.
platform:
  processors: 32
workload:
  generate: {jobs: 40, size: [1, 32], work: [1, 100], release: [0, 2000], window: [50, 500]}
sweep:
  platform.static_power: [0, 1]
  platform.alpha: {from: 1.5, to: 3.5, step: 0.5}
  execution.platform.alpha: {from: 1.5, to: 3.5, step: 0.5}
  workload.generate.seed: {from: 1, to: 10, step: 1}
