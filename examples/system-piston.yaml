# A sample: a double-acting piston pump, and its regulation. See docs/system.md.
kind: system
source: учебный пример
supply: {z: 0 м}
suction:
  - {name: вс, l: 5 м, d: 125 мм, delta: 0.2 мм, fittings: {приёмный клапан: 1, поворот: 1}}
z_pump: 3 м
pump:
  piston: {D: 150 мм, S: 250 мм, n: 60, acting: 2, d_rod: 40 мм, eta_v: 0.92, eta: 0.8}
delivery:
  - {name: 1, l: 150 м, d: 80 мм, delta: 0.2 мм, fittings: {задвижка: 1, поворот: 3, выход: 1}}
tank: {z: 25 м, P: 100 кПа}
m: 20 %
