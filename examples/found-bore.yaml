# A sample after problem 9-34 of Kukolevsky's book: air pressure lifts 3 m³ of acid in five minutes. Find the bore.
kind: system
source: учебный пример
parameters: {D: 70 мм}
liquid: {name: серная кислота, rho: 1840 кг/м³, mu: 20 сП}
supply: {z: 0 м, P: 0.3 МПа}
delivery:
  - {l: 40 м, d: $D, delta: 0.05 мм, local: 25 %}
tank: {z: 8 м}
find:
  parameter: D
  between: [20 мм, 200 мм]
  so_that: {Q_A: 3 м³ за 5 мин}
  round_up_to: [50 мм, 65 мм, 80 мм, 100 мм]
