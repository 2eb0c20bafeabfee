# A sample: the head comes from the pipes, and the pump is chosen from the guide's seven.
kind: analytic
source: учебный пример
H_st: 14 м
Q_req: 9 л/с
pipes:
  - {l: 12 м, d: 125 мм, delta: 0.1 мм, zeta: 6}
  - {l: 450 м, d: 100 мм, delta: 0.5 мм, zeta: 3}
