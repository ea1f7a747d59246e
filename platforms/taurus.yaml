# A node of the Grid'5000 Taurus cluster, in watts. One node is one processor.
# Figures from the measurements published with Batsim (oar-team/batsim): mean power while running the
# NAS EP benchmark at each frequency. Speed is the fastest run's 28.2 s over the run's time.
idle_power: 95
off_power: 9.75
cores: 12
sleep:  # switching the node off, and booting it
  power: 9.75
  down_time: 6.1
  down_power: 100.99672131147543
  up_time: 151.52
  up_power: 125.1743848996832
pstates:
  - {speed: 0.4497607655502392, power: 125.88}  # 1.2 GHz
  - {speed: 0.49214659685863876, power: 128.87}  # 1.3 GHz
  - {speed: 0.5008880994671403, power: 132.519}  # 1.4 GHz
  - {speed: 0.5862785862785862, power: 135.368}  # 1.5 GHz
  - {speed: 0.6077586206896551, power: 138.928}  # 1.6 GHz
  - {speed: 0.6467889908256881, power: 142.95}  # 1.7 GHz
  - {speed: 0.6878048780487804, power: 146.92}  # 1.8 GHz
  - {speed: 0.724935732647815, power: 151.30}  # 1.9 GHz
  - {speed: 0.7621621621621621, power: 155.729}  # 2.0 GHz
  - {speed: 0.8057142857142857, power: 160.47}  # 2.1 GHz
  - {speed: 0.8367952522255192, power: 165.62}  # 2.2 GHz
  - {speed: 0.889589905362776, power: 171.02}  # 2.3 GHz
  - {speed: 1.0, power: 190.738}  # turbo
