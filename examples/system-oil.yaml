# A sample: oil in laminar flow, where the pipes need no roughness. See docs/system.md.
kind: system
source: учебный пример
liquid: {name: масло, rho: 880 кг/м³, nu: 75 сСт}
supply: {z: 0 м}
Q: 3 л/с
eta: 0.6
delivery:
  - {l: 40 м, d: 65 мм, l_eq: 8 м}
  - parallel:
      - [{l: 25 м, d: 40 мм, local: 10 %}]
      - [{l: 35 м, d: 50 мм, local: 10 %}]
tank: {z: 4 м, P: 50 кПа}
