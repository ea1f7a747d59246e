# What do 4 P-states cost against a continuum of speeds?
#   dvfsim sweep scenarios/four-pstates.yaml --out out/four-pstates
# Compare the energy of the two rows. Time split over two P-states does the work of any speed between
# them, but at the power of the chord, which lies above the curve.
platform:
  processors: 32
  max_speed: 2
  pstates: [0.5, 1, 1.5, 2]   # each draws speed^3
workload:
  generate: {jobs: 80, seed: 1, size: [1, 8], work: [5, 30], release: [0, 200], window: [40, 120]}
sweep:
  platform.pstates: [[], [0.5, 1, 1.5, 2]]   # an empty list is the continuum
