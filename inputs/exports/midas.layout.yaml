# The maker describes the table at
# https://support.midasuser.com/hc/en-us/articles/36011262919705-Beam-Force-Analysis-Result-Table
format: 1
title: {en: MIDAS Civil or Gen beam forces, zh: MIDAS Civil / Gen 梁单元内力}
evidence:
  en: its headings and sign are from engineers' published scripts, not from a raw export
  zh: 其表头与正负号取自工程师公开的脚本，未经原始导出文件核对
compression: negative
recognised_by:
  - [Elem, Load, Part, Axial]
  - [单元, 荷载, 位置, 轴向]
columns:
  member: [Elem, 单元]
  combination: [Load, 荷载]
  place: [Part, 位置]
  component: [Component, 成分]
  axial: [Axial, 轴向]
  moment: [Moment-y, 弯矩-y]
  shear: [Shear-z, 剪力-z]
  other_moment: [Moment-z, 弯矩-z]
  other_shear: [Shear-y, 剪力-y]
  torsion: [Torsion, 扭矩]
  carried: [Index]
# The table does not say which loads are combinations. These names are those that engineers give to load cases.
load_cases: ["*(ST)", "*(RS)", "*(MV)", "*(MV)(*)", "*(SM)", "*(SM)(*)", D, L, W, DL, LL, WL, SW, SDL, WX, WY, EX, EY, RX, RY,
             Dead, Live, Wind, Dead Load, Live Load, Wind Load, Self Weight, 自重, 恒, 活, 恒载, 活载, 恒荷载, 活荷载, 二期,
             二期恒载, 风, 风载, 风荷载, 土压力, 整体升温, 整体降温, 升温, 降温]
