# A published table:
# https://github.com/Pravin-surawase/structural_engineering_lib/blob/daff964d0a01cc767a1cb7606b2dc3663a939829/Python/examples/floor_review/etabs-paired/column-forces.csv
format: 1
title: {en: ETABS column forces, zh: ETABS 柱内力}
evidence:
  en: its headings are from a published library's example, and its sign is the program's usual one
  zh: 其表头取自公开程序库的示例；正负号按该程序的通常约定
compression: negative
recognised_by:
  - [Story, Column, Output Case, P]
columns:
  storey: [Story]
  member: [Column]
  combination: [Output Case]
  kind: [Case Type]
  step: [Step Type, Step Number]
  place: [Station]
  axial: [P]
  moment: [M3]
  shear: [V2]
  other_moment: [M2]
  other_shear: [V3]
  torsion: [T]
  carried: [Unique Name, Step Label, Element, Elem Station, Location]
combinations: [Combination]
load_cases: [LinStatic, LinModal, LinModEigen, LinModRitz, LinRespSpec, LinBuckling]
