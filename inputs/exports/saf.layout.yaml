# https://www.saf.guide/en/2.1.0/results/resultinternalforce1d.html
format: 1
title: {en: SAF internal forces (ResultInternalForce1D), zh: SAF 杆件内力（ResultInternalForce1D）}
evidence:
  en: its headings are from the SAF 2.1.0 guide, whose page does not state the sign, so the sign is assumed
  zh: 其表头取自 SAF 2.1.0 说明；该页未说明正负号，正负号系假定
compression: negative
recognised_by:
  - [Result on, Member, Result for, N]
columns:
  member: [Member, Member Rib]
  combination: [Load combination, Load case]
  kind: [Result for]
  place: [Section at]
  axial: [N]
  moment: [My]
  shear: [Vz]
  other_moment: [Mz]
  other_shear: [Vy]
  torsion: [Mx]
  carried: [Result on, Combination key, Index]
combinations: [Load combination]
load_cases: [Load case]
