# A sample: a siphon with no pump, and the vacuum at its crest. See docs/problems.md.
kind: system
source: учебный пример
supply: {z: 4 м}
delivery:
  - {l: 12 м, d: 108×4 мм, delta: 0.2 мм, fittings: {вход: 1, поворот: 1}}
  - {name: гребень, z: 6.5 м}
  - {l: 25 м, d: 108×4 мм, delta: 0.2 мм, fittings: {поворот: 1, задвижка: 1, выход: 1}}
tank: {z: 0 м}
