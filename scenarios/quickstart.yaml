# How little energy meets every deadline? 60 random jobs on 16 processors that draw speed^3.
#   dvfsim run scenarios/quickstart.yaml --out out     then open out/report.html
platform:
  processors: 16
  alpha: 3
workload:
  generate:
    jobs: 60
    seed: 1
    size: [1, 8]         # processors held at once
    work: [2, 20]        # seconds at speed 1
    release: [0, 120]
    window: [20, 80]     # from release to deadline
