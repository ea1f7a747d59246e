# What does it cost to forbid migration, or preemption too, and how does that grow with alpha?
#     dvfsim sweep scenarios/migration.yaml --out migration
# The tight bound follows each set of rules, so the true price lies between the plans and the bounds.
platform:
  processors: 32
workload:
  generate: {jobs: 30, size: [1, 24], work: [1, 100], release: [0, 1000]}
  slack: 4
scheduler: {bound: tight, effort: quick}
sweep:
  platform.alpha: [1.5, 2, 2.5, 3, 3.5]
  scheduler:
    - {migration: true, bound: tight, effort: quick}
    - {preemption: true, bound: tight, effort: quick}
    - {preemption: false, bound: tight, effort: quick}
  workload.generate.seed: {from: 1, to: 10, step: 1}
