# A reader's test that rebuilds the sheet:
# https://github.com/nuumaan-rnr/codespaces-blank/blob/219535e16772d8e01c0b8da33072b9ee2852c61b/tests/test_sap2000.py
format: 1
title: {en: SAP2000 frame forces, zh: SAP2000 框架单元内力}
evidence:
  en: its headings are from a published reader's tests, not from a raw export, and its sign is the program's usual one
  zh: 其表头取自公开读取程序的测试，未经原始导出文件核对；正负号按该程序的通常约定
compression: negative
recognised_by:
  - [Frame, OutputCase, P]
columns:
  member: [Frame]
  combination: [OutputCase]
  kind: [CaseType]
  step: [StepType, StepNum]
  place: [Station]
  axial: [P]
  moment: [M3]
  shear: [V2]
  other_moment: [M2]
  other_shear: [V3]
  torsion: [T]
  carried: [StepLabel, FrameElem, ElemStation]
combinations: [Combination]
load_cases: [LinStatic, LinModal, LinRespSpec, LinBuckling, LinMoving]
