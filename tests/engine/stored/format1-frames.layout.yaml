format: 1
title: {en: A frame program, zh: 某框架程序}
evidence: its headings and sign are made up
compression: negative
columns:
  storey: [Floor]
  member: [Bar]
  combination: [LC]
  kind: [Kind]
  step: [Bound]
  place: [End]
  axial: [Fx]
  moment: [Mz]
  carried: [Node]
combinations: [ULS*]
load_cases: [Case]
