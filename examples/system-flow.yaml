# A sample: the head and the power for a given flow, through pipes with fittings. See docs/system.md.
kind: system
source: учебный пример
liquid: {t: 40}
supply: {z: 0 м}
suction:
  - {name: вс, l: 12 м, d: 150 мм, delta: 0.2 мм, fittings: {приёмный клапан: 1, поворот: 1}}
z_pump: 2.5 м
Q: 72 м³/ч
eta: 0.72
n: 2900
delivery:
  - {name: 1, l: 180 м, d: 125 мм, delta: 0.2 мм, fittings: {обратный клапан: 1, задвижка: 1, поворот: 4}}
  - {name: фильтр, h: 2 м, at: 15 л/с}
  - {name: 2, l: 60 м, d: 100 мм, delta: 0.5 мм, fittings: {поворот: {count: 2, zeta: 0.25}, выход: 1}}
tank: {z: 18 м, P: 80 кПа}
