# The machine of the theory: power speed^3 at any speed, and nothing drawn when idle.
alpha: 3
coefficient: 1
