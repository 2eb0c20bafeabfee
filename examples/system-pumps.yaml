# A sample: two unlike pumps in parallel, and their regulation. See docs/system.md.
kind: system
source: учебный пример
supply: {z: 0 м}
suction:
  - {name: вс, l: 10 м, d: 150 мм, delta: 0.2 мм, fittings: {вход: 1, поворот: 2}}
z_pump: 2 м
pump:
  parallel:
    - {Q: [0, 4, 8, 12, 16], H: [42, 41, 38, 32, 23], eta: [0, 46, 66, 70, 60], n: 2900}
    - {Q: [0, 2.5, 5, 7.5, 10], H: [38, 37, 34, 28.5, 20], eta: [0, 42, 60, 64, 55], n: 2900}
delivery:
  - {name: 1, l: 320 м, d: 125 мм, delta: 0.3 мм, zeta: 6}
tank: {z: 22 м}
m: 25 %
