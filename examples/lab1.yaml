# A sample, not a measurement: computed from a plausible pump, with ±5 % noise, and rounded to the divisions.
kind: lab1
source: образец; показания не измерены, а рассчитаны по модели насоса, как и паспортная кривая
division:
  p: 0,005 МПа
  Q: 0,1 м3/ч
  N: 10 Вт
series:
  main:
    Q, м3/ч: [17,6; 15,9; 12,5; 11,3; 9,2; 6,2; 4,6; 2,3]
    p1, МПа: [0,115; 0,115; 0,115; 0,115; 0,120; 0,120; 0,120; 0,120]
    p2, МПа: [0,180; 0,185; 0,200; 0,205; 0,210; 0,220; 0,220; 0,215]
    N, Вт: [620; 660; 630; 610; 550; 540; 500; 430]
# The same model without noise; this is not any maker's curve.
catalogue:
  Q, м3/ч: [0; 5; 10; 15; 18]
  H, м: [10,2; 10,1; 9,3; 7,5; 6,1]
  N, Вт: [390; 500; 580; 630; 640]
