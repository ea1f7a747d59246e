# Where does slowing down overtake switching off?
#   dvfsim sweep scenarios/slow-or-sleep.yaml --out out/slow-or-sleep
# Sleep saves more the more an idle node draws. Slowing down saves more the more the jobs wait for
# memory. All jobs are due after four days, which every cell meets, so all are billed for as long.
platform: {from: taurus, processors: 32}
workload:
  generate: {jobs: 400, size: [1, 8], work: [600, 7200], release: [0, 320000]}
  deadline: 345600
scheduler: {algorithm: easy}
sweep:
  platform.idle_power: [20, 45, 70, 95]
  workload.memory_bound: {from: 0, to: 0.8, step: 0.2}
  scheduler:
    - {algorithm: easy}
    - {algorithm: easy, sleep: true}
    - {algorithm: easy, speed: 0.8}
    - {algorithm: easy, speed: 0.8, sleep: true}
  workload.generate.seed: {from: 1, to: 5, step: 1}
