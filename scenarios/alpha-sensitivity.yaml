# How do energy, the bound, the ratio and the guarantee move with alpha, for each algorithm?
#     dvfsim sweep scenarios/alpha-sensitivity.yaml --out alpha
# Jobs are released together and take at most half the machine, so every algorithm applies.
platform:
  processors: 32
workload:
  generate: {jobs: 40, size: [1, 16], work: [1, 100], release: [0, 0], window: [100, 1000]}
sweep:
  platform.alpha: {from: 1.5, to: 3.5, step: 0.25}
  scheduler.algorithm: [best, two-stage, two-stage-fit, migratory, race]
  workload.generate.seed: {from: 1, to: 10, step: 1}
