# Two brick piers on two storeys. pier-forces.csv is laid out as ETABS's Pier Forces; all its figures are made up.
# The layout is detected: a member is its Story and Pier, P gives -N, and M3 gives M. M3 bends a pier in its own
# plane, so h is its length and b its thickness. The load case Dead is passed over.
project: Brick piers, with forces from ETABS
tables:
  - rule: gb50003.compression
    members: sections.csv
    loads: pier-forces.csv
    inputs: {masonry: fired_brick, unit_grade: MU15, H_0: 3.3 m}
