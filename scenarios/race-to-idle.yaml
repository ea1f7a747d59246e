# Does racing to idle win with this static power?
#   dvfsim sweep scenarios/race-to-idle.yaml --out out/race-to-idle
# A unit of work costs (static + s^3) / s, which is least at s = (static / 2)^(1/3). From a static
# power of 2 on, that is the top speed: `best` races too, and the two energies meet.
platform:
  processors: 32
  max_speed: 1
  static_power: 0.5
workload:
  generate: {jobs: 80, seed: 1, size: [1, 8], work: [5, 30], release: [0, 600], window: [60, 150]}
sweep:
  platform.static_power: [0, 0.25, 0.5, 1, 2, 3]
  scheduler.algorithm: [best, race]
