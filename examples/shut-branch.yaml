# A sample: a main under pressure feeds two tanks with no pump; then one branch is shut. See docs/problems.md.
kind: system
source: учебный пример
parameters: {перекрытие: нет}
supply: {z: 0 м, P: 0.49 МПа}
delivery:
  - {l: 40 м, d: 80 мм, lambda: 0.025}
  - fork:
      - {pipes: [{l: 80 м, d: 50 мм, lambda: 0.03, zeta: 3}], tank: {z: 5 м}}
      - {pipes: [{l: 80 м, d: 50 мм, lambda: 0.03, zeta: 3, closed: $перекрытие}], tank: {z: 5 м}}
cases:
  - {name: вторая ветвь перекрыта, перекрытие: да}
