# A sample: a fork to two tanks. See docs/system.md.
kind: system
source: учебный пример
supply: {z: 0 м}
pump: 2
delivery:
  - {l: 120 м, d: 80 мм, delta: 0.2 мм, zeta: 4}
  - fork:
      - {pipes: [{l: 90 м, d: 50 мм, delta: 0.2 мм, zeta: 2}], tank: {z: 10 м}}
      - {pipes: [{l: 60 м, d: 50 мм, lambda: 0.03, zeta: 2}], tank: {z: 15 м, P: 20 кПа}}
