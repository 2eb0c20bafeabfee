# A sample after a problem of Gilinsky's book: two like pumps in parallel, and what a higher speed gives.
kind: system
source: учебный пример
parameters:
  k1: 100 %
  k2: 100 %
  Q: [0, 10, 20, 30, 40, 50]
  H: [80, 84, 80, 70.4, 52, 28]
pump:
  parallel:
    - {Q: $Q, H: $H, speed: $k1}
    - {Q: $Q, H: $H, speed: $k2}
delivery:
  - {l: 185 м, d: 180 мм, lambda: 0.03, zeta: 30}
tank: {z: 24 м}
cases:
  - {name: второй насос быстрее, k2: 110}
  - {name: оба насоса быстрее, k1: 110, k2: 110}
  - {name: второй насос медленнее, k2: 90}
