# A sample, not a measurement: computed from a plausible pump, with ±5 % noise, and rounded to the divisions.
kind: lab7
source: образец; показания не измерены, а рассчитаны по модели насоса
H_set: 6 м
division:
  p: 0,005 МПа
  Q: 0,1 м3/ч
  N: 10 Вт
series:
  main:
    Q, м3/ч: [19,5; 15,5; 13,4; 11,3; 9,1; 6,3; 3,8; 1,8]
    p1, МПа: [0,115; 0,115; 0,115; 0,115; 0,120; 0,120; 0,120; 0,120]
    p2, МПа: [0,150; 0,170; 0,175; 0,175; 0,180; 0,175; 0,180; 0,175]
    N, Вт: [490; 550; 510; 420; 340; 270; 230; 190]
