# A project's export:
# https://github.com/gabrieldepaulapereira/EtabsLOADStoTQS/blob/6f7bf6368630611dc5cf96015116de75a58a5edb/Pier%20forces%20garden%20park%20tower%20C/ETB/P107.csv
format: 1
title: {en: ETABS pier forces, zh: ETABS 墙肢内力}
evidence:
  en: its headings and sign are from a project's published export
  zh: 其表头与正负号取自一份公开的工程导出文件
compression: negative
recognised_by:
  - [Story, Pier, Output Case, P]
columns:
  storey: [Story]
  member: [Pier]
  combination: [Output Case]
  kind: [Case Type]
  step: [Step Type, Step Number]
  place: [Location]
  axial: [P]
  moment: [M3]
  shear: [V2]
  other_moment: [M2]
  other_shear: [V3]
  torsion: [T]
  carried: [Step Label]
combinations: [Combination]
load_cases: [LinStatic, LinModal, LinModEigen, LinModRitz, LinRespSpec, LinBuckling]
