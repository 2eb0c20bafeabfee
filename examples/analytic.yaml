# A published worked example of the analytic method: see docs/analytic.md.
kind: analytic
source: пример из статьи об аналитическом расчёте насосных установок
H_st: 18 м
Q_req: 8,69 л/с
H_req: 40,73 м
pump:
  name: 3К-6А
  n: 2900
  D: 192 мм
  Q: [7.7, 11.1, 15.5]
  H: [47, 44.5, 36.5]
  eta: [50, 59, 56]
