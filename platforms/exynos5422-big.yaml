# The big (Cortex-A15) cores of a Samsung Exynos 5422, on an ODROID-XU3 board.
# Figures from the measurements published with PARTSim (gabrieleara/PARTSim), for its gzip-5 task,
# rounded to four digits; idle power is that at 200 MHz. The source states no units: they appear to be
# MHz and watts. The real cores share one clock, whereas here each sets its own speed.
processors: 4
idle_power: 0.02971
pstates:
  - {speed: 0.09972, power: 0.09586}  # 200 MHz
  - {speed: 0.1507, power: 0.141}  # 300 MHz
  - {speed: 0.2014, power: 0.1887}  # 400 MHz
  - {speed: 0.2522, power: 0.2358}  # 500 MHz
  - {speed: 0.3029, power: 0.2795}  # 600 MHz
  - {speed: 0.3535, power: 0.3257}  # 700 MHz
  - {speed: 0.4042, power: 0.3832}  # 800 MHz
  - {speed: 0.4544, power: 0.4476}  # 900 MHz
  - {speed: 0.505, power: 0.5197}  # 1000 MHz
  - {speed: 0.5551, power: 0.6082}  # 1100 MHz
  - {speed: 0.6054, power: 0.6989}  # 1200 MHz
  - {speed: 0.6553, power: 0.8019}  # 1300 MHz
  - {speed: 0.7047, power: 0.9039}  # 1400 MHz
  - {speed: 0.754, power: 1.026}  # 1500 MHz
  - {speed: 0.8043, power: 1.182}  # 1600 MHz
  - {speed: 0.8536, power: 1.356}  # 1700 MHz
  - {speed: 0.902, power: 1.545}  # 1800 MHz
  - {speed: 0.9521, power: 1.812}  # 1900 MHz
  - {speed: 1, power: 2.176}  # 2000 MHz
